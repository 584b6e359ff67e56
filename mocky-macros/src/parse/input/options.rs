//! What the attributes take between their parentheses.

use darling::FromMeta;
use darling::ast::NestedMeta;
use darling::util::Flag;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Generics, Meta, Path, Token, Type};

use super::errors::Errors;
use crate::syntax::names::source_text;

#[derive(Default, FromMeta)]
#[darling(default)]
pub struct MockOptions {
    pub name: Option<Ident>,
    #[darling(rename = "crate")]
    pub root: Option<Path>,
    pub extends: List<Path>,
    pub consts: List<GivenConst>,
    pub types: List<GivenType>,
    pub extendable: Option<bool>,
    pub siblings: Flag,
    pub strict: bool,
}

#[derive(Default, FromMeta)]
#[darling(default)]
pub struct SpyOptions {
    pub name: Option<Ident>,
    #[darling(rename = "crate")]
    pub root: Option<Path>,
    pub wraps: Option<Path>,
    pub guard: Option<Ident>,
    pub strict: bool,
}

#[derive(Default, FromMeta)]
#[darling(default)]
pub struct TestOptions {
    #[darling(rename = "crate")]
    pub root: Option<Path>,
}

#[derive(Default, FromMeta)]
#[darling(default)]
pub struct DoubleOptions {
    pub cfg: Option<List<Meta>>,
}

/// Reports the options that are wrong, and keeps the rest.
pub fn options<T: FromMeta + Default>(arguments: TokenStream, errors: &mut Errors) -> T {
    if arguments.is_empty() {
        return T::default();
    }
    if let Some(TokenTree::Ident(word)) = arguments.clone().into_iter().next()
        && word == "type"
    {
        errors.at(word, "associated types are parameters of the mock; to fix one, write `types(Name = Type)`");
        return T::default();
    }
    let mut accepted = Vec::new();
    for option in NestedMeta::parse_meta_list(arguments).map_err(|error| errors.push(error)).unwrap_or_default() {
        accepted.push(option);
        if let Err(error) = T::from_list(&accepted) {
            errors.push(error.into());
            accepted.pop();
        }
    }
    T::from_list(&accepted).unwrap_or_default()
}

/// Passes a module's `strict` on to an attribute inside it, unless that one has its own say.
pub fn inherit_strict(attribute: &mut Attribute) {
    let own = match &attribute.meta {
        Meta::List(list) => list.tokens.clone(),
        _ => TokenStream::new(),
    };
    if !own.clone().into_iter().any(|token| matches!(token, TokenTree::Ident(word) if word == "strict")) {
        let path = attribute.path().clone();
        let delimiter = syn::MacroDelimiter::Paren(Default::default());
        attribute.meta = Meta::List(syn::MetaList { path, delimiter, tokens: quote!(strict, #own) });
    }
}

/// `option(a, b)`, where the items are not attribute syntax.
pub struct List<T>(pub Vec<T>);

impl<T> Default for List<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Parse> FromMeta for List<T> {
    fn from_meta(meta: &Meta) -> darling::Result<Self> {
        let Meta::List(list) = meta else {
            let name = source_text(meta.path());
            return Err(darling::Error::custom(format!("write this as a list: `{name}(..)`")).with_span(meta));
        };
        Ok(Self(list.parse_args_with(Punctuated::<T, Token![,]>::parse_terminated)?.into_iter().collect()))
    }
}

/// `NAME = value`
pub struct GivenConst {
    pub name: Ident,
    pub value: Expr,
}

impl Parse for GivenConst {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let name = input.parse()?;
        input.parse::<Token![=]>()?;
        Ok(Self { name, value: input.parse()? })
    }
}

/// `Name = Type`, or `Name<'a> = Type`
pub struct GivenType {
    pub name: Ident,
    pub generics: Generics,
    pub value: Type,
}

impl Parse for GivenType {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let name = input.parse()?;
        let generics = input.parse()?;
        input.parse::<Token![=]>()?;
        Ok(Self { name, generics, value: input.parse()? })
    }
}
