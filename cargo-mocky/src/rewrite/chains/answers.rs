//! `returning` and the `return_*` family.

use syn::{Expr, ExprClosure, ExprMethodCall};

use super::closures;
use super::pieces::{Piece, arguments};
use super::values::{self, Reuse};
use crate::editing::Rewriter;
use crate::expectations::{Expectation, Stage};
use crate::source::lexer::has_comment;
use crate::source::syntax::{
    as_call, compact, is_unit, last_name, mentions, peel, sole_expr, span, split_type, tail, takes_suffix,
};
use crate::survey::mocks::{Method, Output, Receiver};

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
            if let Some(ty) = named {
                rewriter.edits.surround(
                    span(argument),
                    &format!("std::convert::identity::<{}>(", rewriter.text(ty)),
                    ")",
                );
            }
            if named.map_or_else(
                || !values::is_of_type(rewriter.file, argument, method.result.as_ref()),
                |ty| compact(ty) != compact(&method.result),
            ) {
                let (open, close) =
                    if named.is_some() || takes_suffix(argument) { ("", ".into()") } else { ("(", ").into()") };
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
        Output::Future => match ready_future(closure) {
            Some((future, output)) => {
                let text = output.map_or_else(|block| rewriter.text(block), |output| rewriter.text(output));
                rewriter.replace(future, text);
                value = output.ok().filter(|_| std::ptr::eq(future, peel(&closure.body)));
            }
            None => {
                if verb.is_once {
                    rewriter.replace(closure, called_once(rewriter, closure, method));
                }
                return format!(".answers_async{}", arguments(rewriter, call));
            }
        },
    }
    let is_simple = !method.is_generic
        && method.result.is_some()
        && matches!(call.args.first(), Some(Expr::Closure(_)))
        && matches!(closure.output, syn::ReturnType::Default)
        && !has_comment(rewriter.file.written(&call.args))
        && !closure.inputs.iter().any(|input| closures::is_used(rewriter, closure, input));
    let fixed = value.filter(|_| is_simple).and_then(|value| fixed_value(rewriter, expectation, value, verb));
    // A closure that captures nothing can go to any thread.
    let verb =
        Verb { is_local: verb.is_local && !(verb.is_once && closures::captures(rewriter, closure).is_empty()), ..verb };
    fixed.unwrap_or_else(|| format!(".{}{}", verb.name(), arguments(rewriter, call)))
}

/// `returns` for a closure that only names its result.
fn fixed_value(rewriter: &Rewriter, expectation: &Expectation, value: &Expr, verb: Verb) -> Option<String> {
    let file = rewriter.file;
    let value = values::returned(value);
    if values::is_nothing(value) {
        return Some(
            if verb.is_once && !expectation.takes_at_most(1) { ".returns_once(())" } else { ".returns(())" }.into(),
        );
    }
    if !verb.is_once && values::is_default(value, expectation.method.result.as_ref()) {
        return Some(".returns_default()".to_owned());
    }
    // Such a value has no edits in it, but the future around it may have been replaced.
    let text = |value| file.written(value);
    let is_single = expectation.takes_at_most(1);
    let ok = as_call(value).filter(|(path, _)| path.is_ident("Ok")).and_then(|(_, call)| call.args.first());
    if !verb.is_once
        && let Some(variable) = values::cloned_variable(file, ok.unwrap_or(value))
    {
        return Some(format!(".{}({})", if ok.is_some() { "returns_ok" } else { "returns" }, text(variable)));
    }
    let reuse = values::reuse(file, value, verb.is_once)?;
    match ok {
        _ if verb.is_once && !is_single => Some(format!(".returns_once({})", text(value))),
        Some(inner) if reuse == Reuse::Always || is_single => Some(format!(".returns_ok({})", text(inner))),
        _ => (reuse == Reuse::Always || is_single).then(|| format!(".returns({})", text(value))),
    }
}

/// The boxed future that ends a closure, if it never waits, with its output or else the block that makes that.
fn ready_future(closure: &ExprClosure) -> Option<(&Expr, Result<&Expr, &syn::Block>)> {
    let boxed = match peel(&closure.body) {
        Expr::Block(body) if !mentions(body, &["return"]) => tail(&body.block)?,
        body => body,
    };
    let future = match boxed {
        Expr::MethodCall(call) if call.method == "boxed" || call.method == "boxed_local" => &call.receiver,
        _ => as_call(boxed).filter(|(path, _)| last_name(path) == "pin")?.1.args.first()?,
    };
    let output = match future {
        // A macro such as `join!` may wait unseen.
        Expr::Async(own) if mentions(own, &["await", "join", "try_join", "select", "pending"]) => return None,
        Expr::Async(own) => sole_expr(&own.block).filter(|_| !has_comment(&source_text(own))).ok_or(&own.block),
        _ => Ok(as_call(future).filter(|(path, _)| last_name(path) == "ready")?.1.args.first()?),
    };
    matches!(closure.output, syn::ReturnType::Default).then_some((boxed, output))
}

fn source_text(node: &impl syn::spanned::Spanned) -> String {
    node.span().source_text().unwrap_or_default()
}

/// An `FnMut` that runs an `FnOnce`, for `answers_async`. Out of place, the closure needs its parameters' types.
fn called_once(rewriter: &Rewriter, closure: &ExprClosure, method: &Method) -> String {
    let mut inner = Vec::new();
    let mut outer = Vec::new();
    for (index, (input, param)) in closure.inputs.iter().zip(&method.params).enumerate() {
        let is_used = closures::is_used(rewriter, closure, input);
        outer.push(if is_used { format!("arg{index}") } else { "_".to_owned() });
        let annotation = if split_type(input).1.is_some() { String::new() } else { format!(": {}", param.text) };
        inner.extend(is_used.then(|| rewriter.text(input) + &annotation));
    }
    let passed: Vec<_> = outer.iter().filter(|name| *name != "_").cloned().collect();
    let rest = rewriter.edits.text(span(&closure.inputs_end).end..span(closure).end);
    format!(
        "{{ let mut once = Some(move |{}|{rest}); move |{}| once.take().expect(\"this answers one call\")({}) }}",
        inner.join(", "),
        outer.join(", "),
        passed.join(", ")
    )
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
