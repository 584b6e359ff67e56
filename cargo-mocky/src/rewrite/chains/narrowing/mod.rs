//! `with` and `withf`.

mod captures;
mod open_types;

use syn::{Expr, ExprMethodCall, Lit};

pub use self::open_types::close_predicate_types;
use super::pieces::arguments;
use super::{closures, instantiation};
use crate::editing::{Rewriter, matchers};
use crate::expectations::{Expectation, Stage};
use crate::source::syntax::{as_ident, names_in, span, split_type, type_arguments, words};
use crate::survey::mocks::{Param, Passing};
use crate::survey::names::Namespace;

pub fn translate(rewriter: &mut Rewriter, expectation: &Expectation, call: &ExprMethodCall) -> String {
    let params = &expectation.method.params;
    let verb = if call.method == "withf_st" { "when_local" } else { "when" };
    match call.args.first() {
        _ if call.method == "with" => with(rewriter, expectation, call),
        Some(predicate) => match closures::ending(predicate) {
            Some(closure) => {
                closures::adapt_predicate(rewriter, closure, params);
                let verb = if closures::captures(rewriter, closure).is_empty() { "when" } else { verb };
                if verb == "when" {
                    captures::lock(rewriter, closure);
                }
                format!(".{verb}{}", arguments(rewriter, call))
            }
            None => format!(".{verb}({})", forwarded(rewriter, predicate, params, verb == "when")),
        },
        None => String::new(),
    }
}

/// Each predicate becomes a matcher, or else a `when` of its own.
fn with(rewriter: &mut Rewriter, expectation: &Expectation, call: &ExprMethodCall) -> String {
    let mut closures = String::new();
    let mut has_matchers = false;
    let mut unmatched = Vec::new();
    for (index, predicate) in call.args.iter().enumerate() {
        let maker = matchers::maker(rewriter.file, predicate);
        let closure = as_closure(rewriter, expectation, index, predicate);
        closures.extend(closure.iter().map(|closure| format!(".when({closure})")));
        if let Some((_, path, _)) = maker.filter(|(name, ..)| name == "always" || closure.is_some()) {
            unmatched.push((predicate, path));
            continue;
        }
        if expectation
            .method
            .params
            .get(index)
            .is_some_and(|own| matches!(own.passing, Passing::Boxed | Passing::Object { .. } | Passing::Opaque))
        {
            rewriter.problem(predicate, "mocky cannot match this argument", "check it in the answer instead");
        }
        let borrow = borrow_if_needed(rewriter, expectation.method.params.get(index), predicate).to_owned();
        let matcher = borrow
            + &matchers::translate(rewriter, predicate)
            + clone_if_needed(rewriter, expectation, call, predicate);
        rewriter.replace(predicate, matcher);
        has_matchers = true;
    }
    if !has_matchers {
        return closures;
    }
    for (predicate, path) in unmatched {
        let any = rewriter.spell(path, Namespace::Value, "matchers::any");
        rewriter.replace(predicate, format!("{any}()"));
    }
    format!(".with{}{closures}", arguments(rewriter, call))
}

/// The closure for a predicate that no matcher can stand for.
fn as_closure(rewriter: &mut Rewriter, expectation: &Expectation, index: usize, predicate: &Expr) -> Option<String> {
    let params = &expectation.method.params;
    let (name, path, call) = matchers::maker(rewriter.file, predicate)?;
    let named = type_arguments(path).nth(1);
    let param = params.get(index)?;
    let argument = call.args.first()?;
    let before = "_, ".repeat(index);
    let after = ", _".repeat(params.len() - index - 1);
    let is_inferred = instantiation::is_inferred(rewriter.file, expectation, param);
    let items = &rewriter.file.survey.items;
    let lacks_clone = |name: &str| items.clonable.get(name) == Some(&false) && !items.generic_types.contains(name);
    match (name.as_str(), argument) {
        // `is` needs its closure's parameter type, and an argument that has an owned form, and `Sync`.
        ("function", Expr::Closure(closure))
            if is_inferred
                || !param.is_plain
                || split_type(closure.inputs.first()?).1.is_none()
                || !captures::suspects(rewriter, closure).is_empty() =>
        {
            // The method gives the parameter its type, or else `of` does.
            named.into_iter().for_each(|ty| rewriter.mark_translated(span(ty)));
            closures::adapt_predicate(rewriter, closure, std::slice::from_ref(param));
            rewriter.edits.surround(span(&closure.inputs[0]), &before, &after);
            captures::lock(rewriter, closure);
            Some(rewriter.text(closure))
        }
        // `with` compares a slice's copy, which items that are not `Clone` do not allow.
        ("eq", value) if param.text.ends_with(']') && names_in(&param.text).any(lacks_clone) => Some(format!(
            "{{ let wanted = {}; move |{before}actual{after}| actual[..] == wanted[..] }}",
            rewriter.text(value)
        )),
        // Unlike most types, an `Option` only compares with its own, which tells the compiler the type argument.
        ("eq", value) if is_inferred => {
            let value = rewriter.text(value);
            let actual = if param.passing == Passing::Value { "actual" } else { "&**actual" };
            Some(format!("{{ let wanted = {value}; move |{before}actual{after}| Some({actual}) == Some(&wanted) }}"))
        }
        _ => None,
    }
}

/// The `value` of `eq(value)`.
fn eq_operand<'e>(rewriter: &Rewriter, predicate: &'e Expr) -> Option<&'e Expr> {
    let (_, _, call) = matchers::maker(rewriter.file, predicate).filter(|(name, ..)| name == "eq")?;
    call.args.first()
}

/// mocky matches a `&'static T` as that reference, and mockall as the `T`.
fn borrow_if_needed(rewriter: &Rewriter, param: Option<&Param>, predicate: &Expr) -> &'static str {
    let is_plain_literal = match eq_operand(rewriter, predicate) {
        Some(Expr::Lit(literal)) => !matches!(literal.lit, Lit::Str(_) | Lit::ByteStr(_) | Lit::CStr(_)),
        _ => false,
    };
    if is_plain_literal && param.is_some_and(|param| param.text.starts_with("&'static")) { "&" } else { "" }
}

/// `with` now comes before the answer, so it must not move a variable that the answer had used first.
fn clone_if_needed(
    rewriter: &Rewriter,
    expectation: &Expectation,
    with: &ExprMethodCall,
    predicate: &Expr,
) -> &'static str {
    let Some(name) = eq_operand(rewriter, predicate).and_then(as_ident) else { return "" };
    let mut earlier =
        expectation.steps(Stage::Answer).filter(|answer| span(&answer.method).start < span(&with.method).start);
    let is_borrowed = |answer: &ExprMethodCall| {
        !matches!(answer.args.first(), Some(Expr::Closure(_)))
            && words(&answer.args).iter().any(|word| word.ident == *name && word.precedes('.'))
    };
    if earlier.any(is_borrowed) { ".clone()" } else { "" }
}

/// A function takes `&T` for a `&T` parameter, so a closure must pass it what `when` gives.
fn forwarded(rewriter: &mut Rewriter, function: &Expr, params: &[Param], needs_sync: bool) -> String {
    let text = rewriter.text(function);
    let needs_lock = needs_sync && captures::may_not_be_sync(rewriter.file, function);
    if !needs_lock && params.iter().all(|param| param.passing == Passing::Value) {
        return text;
    }
    closures::require_written_types(rewriter, function, params);
    let names = closures::fresh_names(function, params);
    let pass = |(name, param): (&String, &Param)| {
        if param.passing == Passing::Value { name.clone() } else { format!("*{name}") }
    };
    let passed = names.iter().zip(params).map(pass).collect::<Vec<_>>().join(", ");
    let names = names.join(", ");
    match function {
        _ if needs_lock => {
            format!(
                "{{ let accepts = std::sync::Mutex::new({text}); move |{names}| accepts.lock().unwrap()({passed}) }}"
            )
        }
        Expr::Path(_) if !text.starts_with('$') => format!("move |{names}| {text}({passed})"),
        _ if text.starts_with('$') => {
            let advice = "write the closure in the macro, and pass the macro only what it compares with";
            rewriter.problem(function, "`when` gives `&&T` for a `&T`, and this closure is written elsewhere", advice);
            text
        }
        _ => format!("{{ let accepts = {text}; move |{names}| accepts({passed}) }}"),
    }
}
