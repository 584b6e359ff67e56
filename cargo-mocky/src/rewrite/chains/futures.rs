//! Answers that make a future, where mocky's give its output.

use std::collections::HashSet;

use syn::{Block, Expr, ExprClosure, PathSegment, ReturnType, Stmt};

use super::closures;
use crate::bodies::File;
use crate::editing::Rewriter;
use crate::expectations::Expectation;
use crate::source::lexer::has_comment;
use crate::source::syntax::{
    as_call, last_name, mentions, peel, segments, sole_expr, span, split_type, tail, type_arguments, words,
};
use crate::survey::mocks::{Method, Output};

/// The output of a future that never waits.
pub enum Ready<'e> {
    Value(&'e Expr),
    /// That of `ready::<T>(value)`.
    Typed(&'e Expr, &'e syn::Type),
    Block(&'e Block),
    /// `Ok` for `future::ok(value)`, or `Err`, with the function's name and any turbofish.
    Variant(&'static str, &'e PathSegment, &'e Expr),
}

impl<'e> Ready<'e> {
    /// The expression that is all there is to the output, or to what its `Ok` holds.
    pub fn value(&self) -> Option<&'e Expr> {
        match self {
            Self::Value(value) => Some(value),
            Self::Variant("Ok", function, value) if function.arguments.is_none() => Some(value),
            _ => None,
        }
    }

    pub fn replace(&self, rewriter: &mut Rewriter, future: &Expr) {
        let text = match *self {
            Self::Value(value) => rewriter.text(value),
            Self::Typed(value, ty) => {
                rewriter.ascribe(value, ty);
                rewriter.text(value)
            }
            Self::Block(block) => rewriter.text(block),
            Self::Variant(name, function, value) => {
                let turbofish = rewriter.edits.text(span(&function.ident).end..span(function).end);
                format!("{name}{turbofish}({})", rewriter.text(value))
            }
        };
        rewriter.replace(future, text);
    }
}

/// The boxed future that ends a closure, if it never waits, with its output.
pub fn ready<'e>(file: &File, closure: &'e ExprClosure) -> Option<(&'e Expr, Ready<'e>)> {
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
        Expr::Async(own) => match sole_expr(&own.block) {
            Some(value) if !has_comment(file.written(own)) => Ready::Value(value),
            _ => Ready::Block(&own.block),
        },
        _ => {
            let (path, call) = as_call(future)?;
            let value = call.args.first()?;
            match segments(path).iter().map(String::as_str).collect::<Vec<_>>()[..] {
                [.., "ready"] => type_arguments(path).next().map_or(Ready::Value(value), |ty| Ready::Typed(value, ty)),
                [.., "future", "ok"] => Ready::Variant("Ok", path.segments.last()?, value),
                [.., "future", "err"] => Ready::Variant("Err", path.segments.last()?, value),
                _ => return None,
            }
        }
    };
    matches!(closure.output, ReturnType::Default).then_some((boxed, output))
}

/// mockall counts a call that gives a future at once, so its `never()` also catches one that is not awaited.
pub fn note_forbidden(rewriter: &mut Rewriter, expectations: &[Expectation]) {
    let forbidding = expectations.iter().filter(|own| own.method.output == Output::Future && own.is_never());
    let mut noted = HashSet::new();
    for expectation in forbidding.filter(|own| noted.insert(&own.method.name)) {
        let message = format!(
            "mocky counts a call to `{}` once its future is polled, so `times(0)` allows one that is never awaited",
            expectation.method.name
        );
        rewriter.note_at(expectation.head().span.start, message);
    }
}

/// Whether a closure ends in a panic, so that there is no future to tell the compiler of.
pub fn diverges(closure: &ExprClosure) -> bool {
    let call = match peel(&closure.body) {
        Expr::Macro(call) => Some(&call.mac),
        Expr::Block(body) if !mentions(body, &["return"]) => match body.block.stmts.last() {
            Some(Stmt::Macro(call)) => Some(&call.mac),
            Some(Stmt::Expr(Expr::Macro(call), _)) => Some(&call.mac),
            _ => None,
        },
        _ => None,
    };
    let is_panic = |name: String| ["panic", "todo", "unimplemented", "unreachable"].contains(&name.as_str());
    matches!(closure.output, ReturnType::Default) && call.is_some_and(|call| is_panic(last_name(&call.path)))
}

/// Declares the result of a closure that boxes futures of several types. mockall's bound made them one.
pub fn declare_result(rewriter: &mut Rewriter, closure: &ExprClosure, method: &Method) {
    let boxes = words(&closure.body).iter().filter(|word| word.ident == "pin").count();
    let is_branching = mentions(&closure.body, &["if", "match", "return"]);
    if boxes > 1 && is_branching && matches!(closure.output, ReturnType::Default) {
        let send = if method.has_local_future { "" } else { " + Send" };
        let result = format!("-> std::pin::Pin<Box<dyn std::future::Future<Output = _>{send}>> ");
        let (open, close) = if matches!(*closure.body, Expr::Block(_)) { ("", "") } else { ("{ ", " }") };
        rewriter.edits.surround(span(&closure.body), &(result + open), close);
    }
}

/// An `FnMut` that runs an `FnOnce`, for `answers_async`. Out of place, the closure needs its parameters' types.
pub fn called_once(rewriter: &Rewriter, closure: &ExprClosure, method: &Method) -> String {
    let mut inner = Vec::new();
    let mut outer = Vec::new();
    for (index, (input, param)) in closure.inputs.iter().zip(&method.params).enumerate() {
        let is_used = closures::is_used(rewriter, closure, input);
        outer.push(if is_used { format!("arg{index}") } else { "_".to_owned() });
        let annotation = if split_type(input).1.is_some() { String::new() } else { format!(": {}", param.text) };
        inner.extend(is_used.then(|| rewriter.text(input) + &annotation));
    }
    let taken = "once.take().expect(\"this answers one call\")";
    if inner.is_empty() && rewriter.file.bodies.variable(&closure.body).is_some() {
        return format!(
            "{{ let mut once = Some({}); move |{}| {taken} }}",
            rewriter.text(&closure.body),
            outer.join(", ")
        );
    }
    let passed: Vec<_> = outer.iter().filter(|name| *name != "_").cloned().collect();
    let rest = rewriter.edits.text(span(&closure.inputs_end).end..span(closure).end);
    format!(
        "{{ let mut once = Some(move |{}|{rest}); move |{}| {taken}({}) }}",
        inner.join(", "),
        outer.join(", "),
        passed.join(", ")
    )
}
