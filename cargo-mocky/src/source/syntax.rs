//! Small questions about syntax trees and tokens.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{
    Block, Expr, ExprCall, ExprMethodCall, FnArg, GenericArgument, Generics, Pat, PatType, Path, PathArguments,
    Signature, Stmt, Type, TypeParam, TypeParamBound, WherePredicate,
};

use super::Span;

pub fn span(node: &impl Spanned) -> Span {
    node.span().byte_range()
}

/// The names of a path's segments.
pub fn segments(path: &Path) -> Vec<String> {
    path.segments.iter().map(|segment| segment.ident.unraw().to_string()).collect()
}

pub fn last_name(path: &Path) -> String {
    segments(path).pop().unwrap_or_default()
}

/// The last name of a type that is a path: `Vec` for `std::vec::Vec<u8>`.
pub fn type_name(ty: &Type) -> Option<String> {
    if let Type::Path(named) = ty { Some(last_name(&named.path)) } else { None }
}

/// The types between the angle brackets at the end of a path.
pub fn type_arguments(path: &Path) -> impl Iterator<Item = &Type> {
    generic_arguments(path)
        .filter_map(|argument| if let GenericArgument::Type(ty) = argument { Some(ty) } else { None })
}

pub fn generic_arguments(path: &Path) -> impl Iterator<Item = &GenericArgument> {
    let list = path.segments.last().and_then(|last| match &last.arguments {
        PathArguments::AngleBracketed(list) => Some(&list.args),
        _ => None,
    });
    list.into_iter().flatten()
}

/// A type parameter's bounds, with those in the `where` clause.
pub fn bounds<'g>(parameter: &'g TypeParam, generics: &'g Generics) -> impl Iterator<Item = &'g TypeParamBound> {
    let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let later = predicates.filter_map(|predicate| match predicate {
        WherePredicate::Type(own) if type_name(&own.bounded_ty).is_some_and(|name| parameter.ident == name) => {
            Some(&own.bounds)
        }
        _ => None,
    });
    parameter.bounds.iter().chain(later.flatten())
}

/// A function's parameters, without the receiver.
pub fn inputs(signature: &Signature) -> impl Iterator<Item = &PatType> + Clone {
    signature.inputs.iter().filter_map(|input| if let FnArg::Typed(typed) = input { Some(typed) } else { None })
}

/// A node's tokens with no spaces, to compare it with another.
pub fn compact(node: &impl ToTokens) -> String {
    node.to_token_stream().to_string().replace(' ', "")
}

pub fn is_unit(ty: &Type) -> bool {
    matches!(ty, Type::Tuple(tuple) if tuple.elems.is_empty())
}

pub fn is_integer(name: &str) -> bool {
    name.strip_prefix(['u', 'i']).is_some_and(|width| ["8", "16", "32", "64", "128", "size"].contains(&width))
}

/// Whether a name is written as types and variants are, and not as a constant or a function.
pub fn is_camel_case(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
}

/// The expression inside any parentheses, and any braces that hold nothing else.
pub fn peel(expr: &Expr) -> &Expr {
    match expr {
        Expr::Paren(inner) => peel(&inner.expr),
        Expr::Block(inner) if inner.label.is_none() => sole_expr(&inner.block).map_or(expr, peel),
        _ => expr,
    }
}

pub fn sole_expr(block: &Block) -> Option<&Expr> {
    tail(block).filter(|_| block.stmts.len() == 1)
}

/// The expression that gives a block its value.
pub fn tail(block: &Block) -> Option<&Expr> {
    if let Some(Stmt::Expr(expr, None)) = block.stmts.last() { Some(expr) } else { None }
}

pub fn as_path(expr: &Expr) -> Option<&Path> {
    if let Expr::Path(named) = expr { Some(&named.path) } else { None }
}

pub fn as_ident(expr: &Expr) -> Option<&Ident> {
    as_path(expr)?.get_ident()
}

/// A call of a function by its path.
pub fn as_call(expr: &Expr) -> Option<(&Path, &ExprCall)> {
    if let Expr::Call(call) = expr { Some((as_path(&call.func)?, call)) } else { None }
}

/// The variable that `a`, `a.b`, `a[0]` or `*a` is a part of.
pub fn root_variable(place: &Expr) -> Option<&Ident> {
    match place {
        Expr::Field(field) => root_variable(&field.base),
        Expr::Index(index) => root_variable(&index.expr),
        Expr::Paren(inner) => root_variable(&inner.expr),
        Expr::Unary(unary) if matches!(unary.op, syn::UnOp::Deref(_)) => root_variable(&unary.expr),
        _ => as_ident(place),
    }
}

/// Splits `root.a().b()` into `root`, and the calls in the order that they are written.
pub fn method_calls(mut expr: &Expr) -> (&Expr, Vec<&ExprMethodCall>) {
    let mut calls = Vec::new();
    while let Expr::MethodCall(call) = expr {
        calls.push(call);
        expr = &call.receiver;
    }
    calls.reverse();
    (expr, calls)
}

/// Whether `.method()` can follow the expression with no parentheses around it.
pub fn takes_suffix(expr: &Expr) -> bool {
    use Expr::{
        Array, Await, Block, Call, Field, Index, Lit, Macro, MethodCall, Paren, Path, Repeat, Struct, Try, Tuple,
    };
    matches!(
        expr,
        Array(_)
            | Await(_)
            | Block(_)
            | Call(_)
            | Field(_)
            | Index(_)
            | Lit(_)
            | Macro(_)
            | MethodCall(_)
            | Paren(_)
            | Path(_)
            | Repeat(_)
            | Struct(_)
            | Try(_)
            | Tuple(_)
    )
}

/// A pattern and its type annotation.
pub fn split_type(pattern: &Pat) -> (&Pat, Option<&Type>) {
    if let Pat::Type(typed) = pattern { (&typed.pat, Some(&typed.ty)) } else { (pattern, None) }
}

/// A name in a stream of tokens, with its neighbours.
pub struct Word {
    pub ident: Ident,
    pub previous: Option<TokenTree>,
    /// Up to two tokens.
    pub following: Vec<TokenTree>,
}

impl Word {
    pub fn follows(&self, punctuation: char) -> bool {
        is_punct(self.previous.as_ref(), punctuation)
    }

    pub fn is_called(&self) -> bool {
        matches!(self.following.first(), Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis)
    }

    pub fn precedes(&self, punctuation: char) -> bool {
        is_punct(self.following.first(), punctuation)
    }
}

pub fn is_punct(token: Option<&TokenTree>, punctuation: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == punctuation)
}

/// Every name in a piece of syntax, even inside macro calls.
pub fn words(node: &impl ToTokens) -> Vec<Word> {
    fn collect(tokens: TokenStream, words: &mut Vec<Word>) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => collect(group.stream(), words),
                TokenTree::Ident(ident) => words.push(Word {
                    ident: ident.clone(),
                    previous: tokens[..index].last().cloned(),
                    following: tokens[index + 1..].iter().take(2).cloned().collect(),
                }),
                _ => {}
            }
        }
    }
    let mut words = Vec::new();
    collect(node.to_token_stream(), &mut words);
    words
}

pub fn mentions(node: &impl ToTokens, names: &[impl AsRef<str>]) -> bool {
    words(node).iter().any(|word| names.iter().any(|name| word.ident == name))
}

/// Every word of a text, be it code, a comment or a string.
pub fn names_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric() && character != '_')
}
