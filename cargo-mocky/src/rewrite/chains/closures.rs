//! Fitting a closure's parameters to what mocky passes.

use proc_macro2::TokenTree;
use quote::ToTokens;
use syn::{Expr, ExprClosure, Pat, Type};

use crate::bodies::VariableId;
use crate::editing::Rewriter;
use crate::source::syntax::{Word, mentions, span, split_type, tail, words};
use crate::survey::mocks::{Param, Passing};

/// Methods that `&&T` has itself, and so answers differently than `&T` would.
const ON_REFERENCES: [&str; 15] = [
    "clone",
    "to_owned",
    "into",
    "try_into",
    "borrow",
    "deref",
    "eq",
    "ne",
    "cmp",
    "partial_cmp",
    "lt",
    "le",
    "gt",
    "ge",
    "type_id",
];

/// The closure that an argument is, or that ends its block.
pub fn ending(argument: &Expr) -> Option<&ExprClosure> {
    match argument {
        Expr::Closure(closure) => Some(closure),
        Expr::Paren(inner) => ending(&inner.expr),
        Expr::Block(inner) => ending(tail(&inner.block)?),
        _ => None,
    }
}

/// The variables from outside a piece of code that it names.
pub fn captures(rewriter: &Rewriter, code: &impl ToTokens) -> Vec<VariableId> {
    let bodies = &rewriter.file.bodies;
    let own = span(code);
    let variables = words(code).into_iter().filter_map(|word| bodies.variable_at(span(&word.ident).start));
    variables.filter(|&variable| !own.contains(&span(&bodies.variables[variable].name).start)).collect()
}

/// Where a closure's body names what a pattern binds.
fn uses(rewriter: &Rewriter, closure: &ExprClosure, pattern: &Pat) -> Vec<Word> {
    let variable = |word: &Word| rewriter.file.bodies.variable_at(span(&word.ident).start);
    let bound: Vec<_> = words(pattern).iter().filter_map(variable).collect();
    words(&closure.body).into_iter().filter(|word| variable(word).is_some_and(|own| bound.contains(&own))).collect()
}

/// Whether a closure may use a parameter, even if only in a format string.
pub fn is_used(rewriter: &Rewriter, closure: &ExprClosure, pattern: &Pat) -> bool {
    match split_type(pattern).0 {
        Pat::Wild(_) => false,
        Pat::Ident(own) => {
            !uses(rewriter, closure, pattern).is_empty()
                || rewriter.file.written(&closure.body).contains(&format!("{{{}", own.ident))
        }
        _ => true,
    }
}

/// `withf` gives `&T` for a parameter of type `&T` or `&mut T`, and `when` gives `&&T` or `&&mut T`.
pub fn adapt_predicate(rewriter: &mut Rewriter, closure: &ExprClosure, params: &[Param]) {
    let mut reborrows = String::new();
    for (input, param) in closure.inputs.iter().zip(params) {
        let (pattern, ty) = split_type(input);
        let outer = match param.passing {
            Passing::Shared => "&",
            Passing::Mutable => "&&mut ",
            Passing::Boxed => {
                adapt_generic(rewriter, closure, input, &Passing::Opaque);
                continue;
            }
            _ => {
                adapt_generic(rewriter, closure, input, &param.passing);
                continue;
            }
        };
        let is_shared = param.passing == Passing::Shared;
        if let Some(ty @ Type::Reference(borrow)) = ty {
            let inner = if is_shared { rewriter.text(ty) } else { rewriter.text(&borrow.elem) };
            rewriter.replace(ty, format!("{outer}{inner}"));
        }
        match pattern {
            Pat::Reference(borrow) => rewriter.replace(&borrow.and_token, if is_shared { "&&" } else { outer }),
            Pat::Ident(own)
                if own.mutability.is_none() && uses(rewriter, closure, pattern).iter().all(derefs_itself) => {}
            Pat::Ident(own) if is_shared && own.mutability.is_none() => rewriter.edits.surround(span(pattern), "&", ""),
            Pat::Ident(own) => reborrows += &format!(" let {} = &**{};", rewriter.text(own), own.ident),
            _ => {}
        }
    }
    open_with(rewriter, closure, &reborrows);
}

/// Puts statements at the start of a closure's body.
fn open_with(rewriter: &mut Rewriter, closure: &ExprClosure, statements: &str) {
    if statements.is_empty() {
        return;
    }
    match &*closure.body {
        Expr::Block(body) => rewriter.edits.surround(body.block.brace_token.span.open().byte_range(), "", statements),
        body => rewriter.edits.surround(span(body), &format!("{{{statements} "), " }"),
    }
}

/// Whether a use means the same with one more reference around the value.
fn derefs_itself(word: &Word) -> bool {
    match word.following.as_slice() {
        [TokenTree::Group(index), ..] => index.delimiter() == proc_macro2::Delimiter::Bracket,
        [_, TokenTree::Ident(member)] => word.precedes('.') && !ON_REFERENCES.iter().any(|name| member == name),
        [_, TokenTree::Literal(_)] => word.precedes('.'),
        _ => false,
    }
}

pub fn adapt_answer(rewriter: &mut Rewriter, closure: &ExprClosure, params: &[Param]) {
    let mut reborrows = String::new();
    for (input, param) in closure.inputs.iter().zip(params) {
        // A box has an `as_ref` of its own.
        let suits_box = |word: &Word| {
            derefs_itself(word) && !matches!(&word.following[..], [_, TokenTree::Ident(own)] if own == "as_ref")
        };
        if let (Pat::Ident(own), Passing::Object { is_boxed: true }) = (split_type(input).0, &param.passing)
            && !uses(rewriter, closure, input).iter().all(suits_box)
        {
            reborrows += &format!(" let {0} = &*{0};", own.ident);
        }
        adapt_generic(rewriter, closure, input, &param.passing);
        if let Pat::Ident(own @ syn::PatIdent { mutability: None, .. }) = split_type(input).0
            && param.needs_mut
            && is_used(rewriter, closure, input)
        {
            rewriter.edits.surround(span(own), "mut ", "");
        }
    }
    open_with(rewriter, closure, &reborrows);
}

/// mocky shows some generic arguments through their bound, and not as the type that the caller passed.
fn adapt_generic(rewriter: &mut Rewriter, closure: &ExprClosure, input: &Pat, passing: &Passing) {
    let (pattern, ty) = split_type(input);
    match passing {
        Passing::Value | Passing::Shared | Passing::Mutable => return,
        Passing::Opaque if is_used(rewriter, closure, input) => {
            let advice = "use it only in an answer";
            rewriter.problem(pattern, "mocky cannot show this closure the argument", advice);
        }
        Passing::Converted(Some(accessor)) => {
            for word in uses(rewriter, closure, pattern) {
                if let [_, TokenTree::Ident(method)] = word.following.as_slice()
                    && method == "as_ref"
                {
                    rewriter.replace(method, *accessor);
                }
            }
        }
        _ => {}
    }
    if let Some(ty) = ty {
        rewriter.edits.replace(span(pattern).end..span(ty).end, "");
    }
}

/// A function that is not written in place cannot be fitted to other types.
pub fn require_written_types(rewriter: &mut Rewriter, function: &Expr, params: &[Param]) {
    if params.iter().any(|param| matches!(param.passing, Passing::Converted(_) | Passing::Opaque)) {
        rewriter.problem(
            function,
            "mocky passes other types to this function than mockall did",
            "write the closure in place",
        );
    }
}

/// A name for each parameter, which `code` does not use.
pub fn fresh_names(code: &Expr, params: &[Param]) -> Vec<String> {
    let name = |(index, param): (usize, &Param)| match &param.name {
        Some(name) if !mentions(code, &[name]) => name.clone(),
        _ => format!("arg{index}"),
    };
    params.iter().enumerate().map(name).collect()
}
