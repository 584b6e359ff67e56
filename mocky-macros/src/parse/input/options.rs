//! What the attributes take between their parentheses.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Expr, Generics, Meta, Path, Token, Type};

use super::errors::Errors;
use super::values::{self, Written, unknown_option};

/// The options of one attribute.
pub trait Options: Default {
    fn set(&mut self, option: &Written) -> syn::Result<()>;
}

#[derive(Default)]
pub struct MockOptions {
    pub name: Option<Ident>,
    pub root: Option<Path>,
    pub extends: Vec<Path>,
    pub consts: Vec<GivenConst>,
    pub types: Vec<GivenType>,
    pub extendable: Option<bool>,
    pub siblings: Option<Ident>,
    pub strict: bool,
}

impl Options for MockOptions {
    fn set(&mut self, option: &Written) -> syn::Result<()> {
        match option.name.to_string().as_str() {
            "name" => self.name = Some(option.ident()?),
            "crate" => self.root = Some(option.path()?),
            "extends" => self.extends = option.list()?,
            "consts" => self.consts = option.list()?,
            "types" => self.types = option.list()?,
            "extendable" => self.extendable = Some(option.switch()?),
            "siblings" => self.siblings = Some(option.word()?),
            "strict" => self.strict = option.switch()?,
            _ => {
                let known = ["name", "crate", "extends", "consts", "types", "extendable", "siblings", "strict"];
                return Err(unknown_option(&option.name, &known));
            }
        }
        Ok(())
    }
}

#[derive(Default)]
pub struct SpyOptions {
    pub name: Option<Ident>,
    pub root: Option<Path>,
    pub wraps: Option<Path>,
    pub guard: Option<Ident>,
    pub strict: bool,
}

impl Options for SpyOptions {
    fn set(&mut self, option: &Written) -> syn::Result<()> {
        match option.name.to_string().as_str() {
            "name" => self.name = Some(option.ident()?),
            "crate" => self.root = Some(option.path()?),
            "wraps" => self.wraps = Some(option.path()?),
            "guard" => self.guard = Some(option.ident()?),
            "strict" => self.strict = option.switch()?,
            _ => return Err(unknown_option(&option.name, &["name", "crate", "wraps", "guard", "strict"])),
        }
        Ok(())
    }
}

#[derive(Default)]
pub struct TestOptions {
    pub root: Option<Path>,
}

impl Options for TestOptions {
    fn set(&mut self, option: &Written) -> syn::Result<()> {
        match option.name.to_string().as_str() {
            "crate" => self.root = Some(option.path()?),
            _ => return Err(unknown_option(&option.name, &["crate"])),
        }
        Ok(())
    }
}

#[derive(Default)]
pub struct DoubleOptions {
    pub cfg: Option<Vec<Meta>>,
}

impl Options for DoubleOptions {
    fn set(&mut self, option: &Written) -> syn::Result<()> {
        match option.name.to_string().as_str() {
            "cfg" => self.cfg = Some(option.list()?),
            _ => return Err(unknown_option(&option.name, &["cfg"])),
        }
        Ok(())
    }
}

/// Reports the options that are wrong, and keeps the rest.
pub fn options<T: Options>(arguments: TokenStream, errors: &mut Errors) -> T {
    let mut options = T::default();
    if let Some(TokenTree::Ident(word)) = arguments.clone().into_iter().next()
        && word == "type"
    {
        errors.at(word, "associated types are parameters of the mock; to fix one, write `types(Name = Type)`");
        return options;
    }
    let mut seen = Vec::new();
    for option in values::split(arguments).map_err(|error| errors.push(error)).unwrap_or_default() {
        if seen.contains(&option.name) {
            errors.at(&option.name, format!("`{}` is given twice: keep one", option.name));
        } else if let Err(error) = options.set(&option) {
            errors.push(error);
        }
        seen.push(option.name);
    }
    options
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
