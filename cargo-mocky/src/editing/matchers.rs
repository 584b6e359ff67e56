//! mockall's predicates as mocky's matchers.

use syn::{Expr, ExprCall, ExprClosure, ExprMethodCall, Lit, Pat, Path, Type};

use super::Rewriter;
use crate::bodies::File;
use crate::source::lexer::has_comment;
use crate::source::syntax::{as_call, method_calls, segments, span, takes_suffix, type_arguments};
use crate::survey::names::{Namespace, Target, mockall_member};

const ADVICE: &str = "test the argument in a closure: `.withf(|argument| ..)`";

/// Whether an expression is surely one of mockall's predicates.
pub fn is_predicate(file: &File, expr: &Expr) -> bool {
    as_call(method_calls(expr).0).is_some_and(|(path, call)| {
        file.bodies.variable(&call.func).is_none()
            && file.survey.mockall_item(file.id, path, Namespace::Value).is_some()
    })
}

/// The predicate that an argument of `with` makes, such as `eq` or `str::contains`, and the call that does.
///
/// Only a predicate can stand there, so the name is enough for one from the `predicates` crate, or in a macro's body.
pub fn maker<'e>(file: &File, expr: &'e Expr) -> Option<(String, &'e Path, &'e ExprCall)> {
    let (path, call) = as_call(expr).filter(|(_, call)| file.bodies.variable(&call.func).is_none())?;
    let by_name = || match segments(path).as_slice() {
        [.., module, name] if ["str", "path", "float"].contains(&module.as_str()) => {
            mockall_member(&format!("predicate::{module}"), name, Namespace::Value)
        }
        names => mockall_member("predicate", names.last()?, Namespace::Value),
    };
    let target = file.survey.target(file.id, path, Namespace::Value).filter(|target| *target != Target::Foreign);
    let Target::Mockall(item) = target.or_else(by_name)? else { return None };
    Some((item.strip_prefix("predicate::")?.to_owned(), path, call))
}

/// A variable or a helper's result stays as it is, since it is translated where it is made.
pub fn translate(rewriter: &mut Rewriter, expr: &Expr) -> String {
    let translated = match expr {
        Expr::Paren(inner) => Some(translate(rewriter, &inner.expr)),
        Expr::MethodCall(call) => combination(rewriter, call),
        _ => maker(rewriter.file, expr).and_then(|(name, path, call)| simple(rewriter, &name, path, call)),
    };
    translated.unwrap_or_else(|| rewriter.text(expr))
}

fn simple(rewriter: &mut Rewriter, name: &str, path: &Path, call: &ExprCall) -> Option<String> {
    let argument = call.args.first();
    let value = typed_argument(rewriter, name, path, call);
    let bound = argument.filter(|own| !takes_suffix(own) && !matches!(own, Expr::Unary(_)));
    let bound = if bound.is_some() { format!("({value})") } else { value.clone() };
    let mut matcher = |name: &str, argument: &str| {
        format!("{}({argument})", rewriter.spell(path, Namespace::Value, &format!("matchers::{name}")))
    };
    Some(match name {
        "eq" | "str::diff" | "str::similar" => value,
        "always" => matcher("any", ""),
        "never" => {
            let any = matcher("any", "");
            matcher("not", &any)
        }
        "ne" => matcher("not", &value),
        "function" => matcher("is", &value),
        "lt" => matcher("within", &format!("..{bound}")),
        "le" => matcher("within", &format!("..={bound}")),
        "ge" => matcher("within", &format!("{bound}..")),
        "gt" => match argument.and_then(successor) {
            Some(next) => matcher("within", &format!("{next}..")),
            None => matcher("within", &format!("(std::ops::Bound::Excluded({value}), std::ops::Bound::Unbounded)")),
        },
        "in_iter" | "in_hash" if argument.is_some_and(is_list) => matcher("any_of", &value),
        "in_iter" | "in_hash" => matcher("any_of", &format!("{bound}.into_iter().collect::<Vec<_>>()")),
        "str::is_empty" => "\"\"".to_owned(),
        "str::contains" | "str::starts_with" | "str::ends_with" => matcher(&name["str::".len()..], &value),
        "path::exists" | "path::is_dir" | "path::is_file" | "path::is_symlink" => {
            matcher("is", &format!("std::path::Path::{}", &name["path::".len()..]))
        }
        "path::missing" => matcher("is", "|path: &std::path::Path| !path.exists()"),
        _ => {
            rewriter.problem(path, format!("mocky has no matcher for `{name}`"), ADVICE);
            return None;
        }
    })
}

fn combination(rewriter: &mut Rewriter, call: &ExprMethodCall) -> Option<String> {
    let root = maker(rewriter.file, method_calls(&call.receiver).0);
    let name = match call.method.to_string().as_str() {
        "and" => "matchers::all_of",
        "or" => "matchers::any_of",
        "not" => "matchers::not",
        "name" | "fn_name" | "boxed" | "sort" if root.is_some() => return Some(translate(rewriter, &call.receiver)),
        other => {
            if root.is_some() {
                rewriter.problem(&call.method, format!("mocky's matchers have no `{other}`"), ADVICE);
            }
            return None;
        }
    };
    let name =
        root.map_or_else(|| format!("mocky::{name}"), |(_, path, _)| rewriter.spell(path, Namespace::Value, name));
    let first = translate(rewriter, &call.receiver);
    Some(match call.args.first() {
        Some(second) => format!("{name}(({first}, {}))", translate(rewriter, second)),
        None => format!("{name}({first})"),
    })
}

/// The argument of a predicate, which takes over the type that a turbofish on the predicate gave it.
fn typed_argument(rewriter: &mut Rewriter, name: &str, path: &Path, call: &ExprCall) -> String {
    let types: Vec<_> = type_arguments(path).collect();
    let (ty, argument) = match (name, types.as_slice(), call.args.first()) {
        ("function", [_, ty], Some(Expr::Closure(closure))) => {
            annotate(rewriter, closure, ty);
            return argument_text(rewriter, call);
        }
        ("eq" | "ne" | "lt" | "le" | "ge" | "gt", [ty], Some(argument)) if !matches!(ty, Type::Infer(_)) => {
            (ty, argument)
        }
        _ => return argument_text(rewriter, call),
    };
    rewriter.ascribe(argument, ty);
    argument_text(rewriter, call)
}

/// Moves the `T` of `function::<_, T>(|value| ..)` to the closure's parameter.
fn annotate(rewriter: &mut Rewriter, closure: &ExprClosure, ty: &Type) {
    let Some(input) = closure.inputs.first() else { return };
    if !matches!(input, Pat::Type(_)) {
        rewriter.edits.surround(span(input), "", &format!(": &{}", rewriter.text(ty)));
    }
    rewriter.mark_translated(span(ty));
}

/// The one argument of a call, with any comments around it.
fn argument_text(rewriter: &Rewriter, call: &ExprCall) -> String {
    let Some(argument) = call.args.first() else { return String::new() };
    let own = span(argument);
    let parentheses = call.paren_token.span.join().byte_range();
    let before = rewriter.edits.text(parentheses.start + 1..own.start);
    let after = rewriter.edits.text(span(&call.args).end..parentheses.end - 1);
    let comment = |trivia: String| if has_comment(&trivia) { trivia } else { String::new() };
    comment(before) + &rewriter.text(argument) + &comment(after)
}

/// The integer after a decimal literal, if that fits every type which the literal does.
fn successor(expr: &Expr) -> Option<String> {
    let Expr::Lit(syn::ExprLit { lit: Lit::Int(number), .. }) = expr else { return None };
    let next = number.base10_parse::<u32>().ok()?.checked_add(1)?;
    let may_overflow = next.is_power_of_two() && next >= 128;
    (!may_overflow && !number.suffix().starts_with('f')).then(|| format!("{next}{}", number.suffix()))
}

fn is_list(expr: &Expr) -> bool {
    matches!(expr, Expr::Array(_)) || matches!(expr, Expr::Macro(call) if call.mac.path.is_ident("vec"))
}
