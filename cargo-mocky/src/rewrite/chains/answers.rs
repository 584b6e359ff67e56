//! `returning` and the `return_*` family.

use syn::{Expr, ExprClosure, ExprMethodCall};

use super::closures;
use super::futures::{self, Ready};
use super::pieces::{Piece, arguments};
use super::values::{self, Reuse};
use crate::editing::Rewriter;
use crate::expectations::{Expectation, Stage};
use crate::source::lexer::has_comment;
use crate::source::syntax::{as_call, compact, is_unit, mentions, peel, span, takes_suffix};
use crate::survey::mocks::{Output, Receiver};

pub fn translate(rewriter: &mut Rewriter, expectation: &Expectation, call: &ExprMethodCall) -> String {
    let method = &expectation.method;
    let name = call.method.to_string();
    let Some(argument) = call.args.first() else { return String::new() };
    let verb = Verb { is_once: name.starts_with("return_once"), is_local: name.ends_with("_st") };
    match (name.trim_end_matches("_st"), &method.output, argument) {
        ("return_const" | "return_var", Output::Borrowed { owned, is_boxed, .. }, _) => {
            let turbofish =
                if *is_boxed || values::needs_type(argument) { format!("::<{owned}>") } else { String::new() };
            format!(".lends{turbofish}{}", arguments(rewriter, call))
        }
        ("return_const", Output::Value, _) => {
            let named = call.turbofish.as_ref().and_then(|list| list.args.first()).filter(|own| compact(own) != "_");
            rewriter.ascribe_argument(call);
            if named.map_or_else(
                || !values::is_of_type(rewriter.file, argument, method.result.as_ref()),
                |ty| compact(ty) != compact(&method.result),
            ) {
                let (open, close) = match argument {
                    _ if named.is_some() => ("", ".into()"),
                    _ if values::may_lack_type(rewriter.file, argument) => ("Into::into(", ")"),
                    _ if takes_suffix(argument) => ("", ".into()"),
                    _ => ("(", ").into()"),
                };
                rewriter.edits.surround(span(argument), open, close);
            }
            format!(".returns{}", arguments(rewriter, call))
        }
        ("return_const" | "return_var", ..) => {
            rewriter.problem(
                &call.method,
                "this gives a future, and mocky needs its output",
                "use `returning` with a closure",
            );
            String::new()
        }
        (_, output, function) => {
            if let Some(closure) = closures::ending(function) {
                return with_closure(rewriter, expectation, call, closure, verb);
            }
            closures::require_written_types(rewriter, function, &method.params);
            match output {
                Output::Value => format!(".{}{}", verb.name(), arguments(rewriter, call)),
                Output::Future if !verb.is_once => format!(".answers_async{}", arguments(rewriter, call)),
                _ => {
                    rewriter.problem(
                        function,
                        "this function's result must change for mocky",
                        "write the closure in place",
                    );
                    String::new()
                }
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Verb {
    is_once: bool,
    is_local: bool,
}

impl Verb {
    fn name(self) -> &'static str {
        match (self.is_once, self.is_local) {
            (false, false) => "answers",
            (false, true) => "answers_local",
            (true, false) => "answers_once",
            (true, true) => "answers_once_local",
        }
    }
}

fn with_closure(
    rewriter: &mut Rewriter,
    expectation: &Expectation,
    call: &ExprMethodCall,
    closure: &ExprClosure,
    verb: Verb,
) -> String {
    let method = &expectation.method;
    closures::adapt_answer(rewriter, closure, &method.params);
    let mut value = Some(peel(&closure.body));
    let mut is_ok = false;
    match &method.output {
        Output::Value => {}
        // Each call makes a new value, which must outlive the call.
        Output::Borrowed { .. } => {
            if mentions(&closure.body, &["return"]) || !matches!(closure.output, syn::ReturnType::Default) {
                rewriter.problem(
                    closure,
                    "mocky needs a borrow from this closure",
                    "make it one expression, with no `return` or `->`",
                );
            }
            rewriter.edits.surround(span(&closure.body), "Box::leak(Box::new(", "))");
            value = None;
        }
        Output::Future if futures::diverges(closure) => {}
        Output::Future => match futures::ready(rewriter.file, closure) {
            Some((future, output)) => {
                let is_all = value.is_some_and(|body| std::ptr::eq(future, body));
                value = output.value().filter(|_| is_all);
                is_ok = matches!(output, Ready::Variant("Ok", ..));
                // The future's block needs no second one around it.
                let is_body = is_all && matches!(output, Ready::Block(_));
                output.replace(rewriter, if is_body { &closure.body } else { future });
            }
            None => {
                futures::declare_result(rewriter, closure, method);
                if verb.is_once {
                    rewriter.replace(closure, futures::called_once(rewriter, closure, method));
                }
                return format!(".answers_async{}", arguments(rewriter, call));
            }
        },
    }
    let is_simple = !method.is_generic
        && method.result.is_some()
        && matches!(call.args.first(), Some(Expr::Closure(_)))
        && closure.attrs.is_empty()
        && matches!(closure.output, syn::ReturnType::Default)
        && !has_comment(rewriter.file.written(&call.args))
        && !closure.inputs.iter().any(|input| closures::is_used(rewriter, closure, input));
    let fixed = value.filter(|_| is_simple).and_then(|value| fixed_value(rewriter, expectation, value, is_ok, verb));
    // A closure that captures nothing can go to any thread.
    let verb =
        Verb { is_local: verb.is_local && !(verb.is_once && closures::captures(rewriter, closure).is_empty()), ..verb };
    fixed.unwrap_or_else(|| format!(".{}{}", verb.name(), arguments(rewriter, call)))
}

/// `returns` for a closure that only names its result, or if `is_ok`, what that holds.
fn fixed_value(
    rewriter: &Rewriter,
    expectation: &Expectation,
    value: &Expr,
    is_ok: bool,
    verb: Verb,
) -> Option<String> {
    let file = rewriter.file;
    let value = values::returned(value);
    let is_single = expectation.takes_at_most(1);
    if !is_ok && values::is_nothing(value) {
        return Some(if verb.is_once && !is_single { ".returns_once(())" } else { ".returns(())" }.into());
    }
    if !is_ok && !verb.is_once && values::is_default(value, expectation.method.result.as_ref()) {
        return Some(".returns_default()".to_owned());
    }
    let ok = match as_call(value) {
        _ if is_ok => Some(value),
        Some((path, call)) if path.is_ident("Ok") => call.args.first(),
        _ => None,
    };
    let (returns, given) = ok.map_or(("returns", value), |inner| ("returns_ok", inner));
    // Such a value has no edits in it, but the future around it may have been replaced.
    let text = |value| file.written(value);
    if !verb.is_once
        && let Some(variable) = values::cloned_variable(file, given)
    {
        return Some(format!(".{returns}({})", text(if values::is_owned(file, variable) { variable } else { given })));
    }
    let reuse = values::reuse(file, value, verb.is_once)?;
    // `returns` would give a clone and keep the value, which may hold a channel open.
    if verb.is_once && !(is_single && reuse == Reuse::Always) {
        let whole = if is_ok { format!("Ok({})", text(value)) } else { text(value).to_owned() };
        return Some(format!(".returns_once({whole})"));
    }
    (reuse == Reuse::Always || is_single).then(|| format!(".{returns}({})", text(given)))
}

/// A counted stub gives `()` by itself, unless there is a body that could run instead.
pub fn drop_obvious(expectation: &Expectation, pieces: &mut [Piece]) {
    let has_body = expectation.method.is_provided || expectation.method.receiver == Receiver::None;
    let is_unit = expectation.method.result.as_ref().is_some_and(is_unit);
    for piece in pieces.iter_mut().filter(|piece| piece.stage == Stage::Answer) {
        if piece.text == ".returns(())" && is_unit && !has_body {
            piece.text.clear();
        }
    }
}
