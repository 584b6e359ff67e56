//! `with` and `withf`.

use syn::{Expr, ExprClosure, ExprMethodCall};

use super::steps::arguments;
use super::{Expectation, Rewriter, Stage, closures};
use crate::rewrite::matchers;
use crate::source::syntax::{as_ident, span, split_type, words};
use crate::survey::method::{Param, Passing};
use crate::survey::names::Namespace;

pub fn translate(rewriter: &mut Rewriter, expectation: &Expectation, call: &ExprMethodCall) -> String {
    let params = &expectation.method.params;
    let verb = if call.method == "withf_st" { "when_local" } else { "when" };
    match call.args.first() {
        _ if call.method == "with" => with(rewriter, expectation, call),
        Some(Expr::Closure(closure)) => {
            closures::adapt_predicate(rewriter, closure, params);
            let verb = if closures::captures(rewriter, closure).is_empty() { "when" } else { verb };
            format!(".{verb}{}", arguments(rewriter, call))
        }
        Some(function) => format!(".{verb}({})", forwarded(rewriter, function, params)),
        None => String::new(),
    }
}

fn with(rewriter: &mut Rewriter, expectation: &Expectation, call: &ExprMethodCall) -> String {
    let (file, params) = (rewriter.file, &expectation.method.params);
    let is_always = |predicate| matchers::maker(file, predicate).is_some_and(|(name, ..)| name == "always");
    let live = |(predicate, param)| live_closure(rewriter, predicate, param);
    let closures: Vec<_> = call.args.iter().zip(params).map(live).collect();
    let mut text = String::new();

    let is_tested = |(index, predicate)| !is_always(predicate) && closures.get(index).is_none_or(Option::is_none);
    if call.args.iter().enumerate().any(is_tested) {
        for (index, predicate) in call.args.iter().enumerate() {
            if params.get(index).is_some_and(|param| matches!(param.passing, Passing::Boxed | Passing::Opaque))
                && !is_always(predicate)
            {
                rewriter.problem(predicate, "mocky cannot match this argument", "check it in the answer instead");
            }
            if closures.get(index).is_none_or(Option::is_none) {
                let matcher =
                    matchers::translate(rewriter, predicate) + clone_if_needed(rewriter, expectation, call, predicate);
                rewriter.replace(predicate, matcher);
            }
        }
    }
    let has_matchers = call.args.iter().enumerate().any(is_tested);
    for (index, closure) in closures.iter().enumerate() {
        let Some(closure) = closure else { continue };
        closures::adapt_predicate(rewriter, closure, &params[index..=index]);
        let (before, after) = ("_, ".repeat(index), ", _".repeat(params.len() - index - 1));
        rewriter.edits.surround(span(&closure.inputs[0]), &before, &after);
        text += &format!(".when({})", rewriter.text(closure));
        if let Some((_, path, _)) = matchers::maker(file, &call.args[index]).filter(|_| has_matchers) {
            let any = rewriter.spell(path, Namespace::Value, "matchers::any");
            rewriter.replace(&call.args[index], format!("{any}()"));
        }
    }
    if has_matchers { format!(".with{}{text}", arguments(rewriter, call)) } else { text }
}

/// The closure of a `function(..)` that must go to `when`. `is` needs its parameter's type, and one that has a copy.
fn live_closure<'e>(rewriter: &Rewriter, predicate: &'e Expr, param: &Param) -> Option<&'e ExprClosure> {
    let (_, _, call) = matchers::maker(rewriter.file, predicate).filter(|(name, ..)| name == "function")?;
    let Expr::Closure(closure) = call.args.first()? else { return None };
    (split_type(closure.inputs.first()?).1.is_none() || !param.is_plain).then_some(closure)
}

/// `with` now comes before the answer, so it must not move a variable that the answer had used first.
fn clone_if_needed(
    rewriter: &Rewriter,
    expectation: &Expectation,
    with: &ExprMethodCall,
    predicate: &Expr,
) -> &'static str {
    let value = matchers::maker(rewriter.file, predicate).filter(|(name, ..)| name == "eq");
    let Some(name) = value.and_then(|(_, _, call)| as_ident(call.args.first()?)) else { return "" };
    let mut earlier =
        expectation.steps(Stage::Answer).filter(|answer| span(&answer.method).start < span(&with.method).start);
    let is_borrowed = |answer: &ExprMethodCall| {
        !matches!(answer.args.first(), Some(Expr::Closure(_)))
            && words(&answer.args).iter().any(|word| word.ident == *name && word.precedes('.'))
    };
    if earlier.any(is_borrowed) { ".clone()" } else { "" }
}

/// A function takes `&T` for a `&T` parameter, so a closure must pass it what `when` gives.
fn forwarded(rewriter: &mut Rewriter, function: &Expr, params: &[Param]) -> String {
    let text = rewriter.text(function);
    if params.iter().all(|param| param.passing == Passing::Value) {
        return text;
    }
    closures::require_written_types(rewriter, function, params);
    let names = closures::fresh_names(function, params);
    let pass = |(name, param): (&String, &Param)| {
        if param.passing == Passing::Value { name.clone() } else { format!("*{name}") }
    };
    let (passed, names) = (names.iter().zip(params).map(pass).collect::<Vec<_>>().join(", "), names.join(", "));
    match function {
        Expr::Path(_) if !text.starts_with('$') => format!("move |{names}| {text}({passed})"),
        _ if text.starts_with('$') => {
            let advice = "write the closure in the macro, and pass the macro only what it compares with";
            rewriter.problem(function, "`when` gives `&&T` for a `&T`, and this closure is written elsewhere", advice);
            text
        }
        _ => format!("{{ let accepts = {text}; move |{names}| accepts({passed}) }}"),
    }
}
