//! What the attributes take between their parentheses.

use darling_core::ast::NestedMeta;
use darling_core::{Error, FromMeta};
use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream};
use syn::{Expr, Generics, Meta, MetaList, Path, Token, Type};

use super::Errors;
use crate::syntax::names::written;

/// The options of `#[mocky]` and `mock!`.
pub const OF_MOCK: &[&str] = &["name", "crate", "extends", "consts", "types", "extendable"];
pub const OF_SPY: &[&str] = &["name", "crate", "wraps"];
pub const OF_TEST: &[&str] = &["crate"];
pub const OF_DOUBLE: &[&str] = &["cfg"];

/// Filled by hand, since darling's derive is one more macro crate for every user to build and link.
#[derive(Default)]
pub struct Options {
    pub name: Option<Ident>,
    pub root: Option<Path>,
    pub extends: Vec<Path>,
    pub consts: Vec<GivenConst>,
    pub types: Vec<GivenType>,
    pub extendable: Option<bool>,
    pub wraps: Option<Path>,
    pub cfg: Option<Vec<Meta>>,
}

/// Reports the options that are wrong or not among the `known`, and keeps the rest.
pub fn options(arguments: TokenStream, known: &[&str], errors: &mut Errors) -> Options {
    let (mut options, mut given) = (Options::default(), Vec::new());
    match arguments.clone().into_iter().next() {
        None => {}
        Some(TokenTree::Ident(word)) if word == "type" => {
            errors.at(word, "associated types are parameters of the mock; to fix one, write `types(Name = Type)`");
        }
        Some(_) => {
            for option in
                &NestedMeta::parse_meta_list(arguments).map_err(|error| errors.push(error)).unwrap_or_default()
            {
                match options.set(option, known, &given) {
                    Ok(name) => given.push(name),
                    Err(error) => errors.push(error.with_span(option).into()),
                }
            }
        }
    }
    options
}

impl Options {
    /// Gives the option's name.
    fn set(&mut self, option: &NestedMeta, known: &[&str], given: &[String]) -> Result<String, Error> {
        let name = match option {
            NestedMeta::Meta(meta) => written(meta.path()),
            NestedMeta::NameValueInvalidExpr(invalid) => written(&invalid.path),
            NestedMeta::Lit(_) => return Err(Error::unsupported_format("literal")),
        };
        match name.as_str() {
            other if !known.contains(&other) => return Err(Error::unknown_field_with_alts(other, known)),
            other if given.contains(&name) => return Err(Error::duplicate_field(other)),
            "name" => self.name = Some(Ident::from_nested_meta(option)?),
            "crate" => self.root = Some(Path::from_nested_meta(option)?),
            "wraps" => self.wraps = Some(Path::from_nested_meta(option)?),
            "extendable" => self.extendable = Some(bool::from_nested_meta(option)?),
            "extends" => self.extends = comma_separated(as_list(option, &name)?)?,
            "consts" => self.consts = comma_separated(as_list(option, &name)?)?,
            "types" => self.types = comma_separated(as_list(option, &name)?)?,
            _ => self.cfg = Some(comma_separated(as_list(option, &name)?)?),
        }
        Ok(name)
    }
}

fn as_list<'o>(option: &'o NestedMeta, name: &str) -> Result<&'o MetaList, Error> {
    match option {
        NestedMeta::Meta(Meta::List(list)) => Ok(list),
        _ => Err(Error::custom(format!("write this as a list: `{name}(..)`"))),
    }
}

/// The `a, b` of `option(a, b)`, which need not be attribute syntax.
pub fn comma_separated<T: Parse>(list: &MetaList) -> syn::Result<Vec<T>> {
    list.parse_args_with(|input: ParseStream<'_>| {
        let mut items = Vec::new();
        while !input.is_empty() {
            items.push(input.parse()?);
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(items)
    })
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
        let (name, generics) = (input.parse()?, input.parse()?);
        input.parse::<Token![=]>()?;
        Ok(Self { name, generics, value: input.parse()? })
    }
}
