//! `withf` takes any `Send` closure, and `when` needs `Sync` too. What may lack that goes behind a lock.

use std::collections::BTreeSet;

use syn::{Expr, ExprClosure};

use crate::bodies::types::Kind;
use crate::bodies::{File, Variable};
use crate::editing::Rewriter;
use crate::rewrite::chains::closures;
use crate::source::syntax::{as_call, compact, last_name, mentions, names_in, span, type_name};

/// Whether a predicate that is made elsewhere shows a sign of not being `Sync`. One in a field is mostly a box.
pub fn may_not_be_sync(file: &File, predicate: &Expr) -> bool {
    if let Some(variable) = file.bodies.variable(predicate) {
        return is_suspect(file, &file.bodies.variables[variable]);
    }
    if let Expr::Field(_) = predicate {
        return true;
    }
    let makers = as_call(predicate).into_iter().flat_map(|(path, _)| file.survey.items.functions(&last_name(path)));
    makers.filter_map(|function| function.output.as_ref()).any(|ty| mentions(ty, &["dyn"]) && !mentions(ty, &["Sync"]))
}

/// Puts each such variable that a closure captures in a `Mutex`, which the closure locks.
pub fn lock(rewriter: &mut Rewriter, closure: &ExprClosure) {
    let names = suspects(rewriter, closure);
    if names.is_empty() || !compact(closure).starts_with("move") {
        return;
    }
    let locks: String = names.iter().map(|name| format!("let {name} = std::sync::Mutex::new({name}); ")).collect();
    let guards: String = names.iter().map(|name| format!("let {name} = &*{name}.lock().unwrap(); ")).collect();
    rewriter.edits.surround(span(&closure.body), &format!("{{ {guards}"), " }");
    rewriter.edits.surround(span(closure), &format!("{{ {locks}"), " }");
}

/// The variables that a closure captures, and that show a sign of not being `Sync`.
pub fn suspects(rewriter: &Rewriter, closure: &ExprClosure) -> BTreeSet<String> {
    let file = rewriter.file;
    let captured = closures::captures(rewriter, closure).into_iter().map(|variable| &file.bodies.variables[variable]);
    captured.filter(|own| is_suspect(file, own)).map(|own| own.name.to_string()).collect()
}

fn is_suspect(file: &File, variable: &Variable) -> bool {
    let has_cell = |node: &dyn quote::ToTokens| {
        mentions(&node, &["Cell", "RefCell", "OnceCell"]) && !mentions(&node, &["Mutex", "sync"])
    };
    let is_callback = |ty: &syn::Type| mentions(ty, &["Fn"]) && !mentions(ty, &["Sync"]);
    // A type parameter, in a signature that asks for no `Sync`.
    let is_parameter = |ty: &syn::Type| {
        let function = variable.position.function.map(|function| &file.bodies.functions[function]);
        let code = function.map_or("", |function| &file.source.text[function.span.clone()]);
        let signature = code.split('{').next().unwrap_or_default();
        type_name(ty).is_some_and(|name| signature.contains(&format!("{name}: Fn")))
            && names_in(signature).all(|word| word != "Sync")
    };
    // A struct's fields, or what an alias stands for.
    let is_inside = |name: String| {
        let mut fields = file.survey.items.fields.get(&name).into_iter().flatten();
        fields.any(|field| has_cell(&field.ty) || is_callback(&field.ty))
    };
    match (&variable.ty, &variable.initializer) {
        (Some(ty), _) => has_cell(ty) || is_callback(ty) || is_parameter(ty) || type_name(ty).is_some_and(is_inside),
        (None, Some(Expr::Cast(cast))) => is_callback(&cast.ty),
        // The receiver of std's channel.
        (None, Some(Expr::Field(part))) => {
            compact(&part.member) == "1"
                && mentions(&part.base, &["channel", "sync_channel"])
                && !mentions(&part.base, &["tokio"])
        }
        (None, Some(value)) if matches!(file.kind(value), Kind::Named(name, _) if is_inside(name.clone())) => true,
        (None, Some(value)) => match as_call(value) {
            Some((path, _)) => has_cell(path) || may_not_be_sync(file, value),
            None => file.bodies.variable(value).is_some() && may_not_be_sync(file, value),
        },
        (None, None) => false,
    }
}
