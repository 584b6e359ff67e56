//! The input of mockall's macros. That of `mock!` is `pub Name<T> { methods }`, and then impl blocks.

use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Block, Generics, Ident, ImplItem, Signature, Token, Type, Visibility, braced, token};

use crate::source::Span;
use crate::source::lexer::lexemes;
use crate::source::syntax::{compact, span};

pub struct Declaration {
    pub visibility: Visibility,
    pub name: Ident,
    pub generics: Generics,
    pub inherent: Members,
    pub blocks: Vec<TraitBlock>,
}

pub struct TraitBlock {
    pub attributes: Vec<Attribute>,
    pub header: Header,
    pub members: Members,
}

pub enum Header {
    /// `impl Trait for Name`. Older versions let a generic mock leave out its parameters on either side.
    Impl { keyword: Token![impl], has_parameters: bool, name: Ident, arguments: Option<String> },
    /// `trait Name`, which mockall 0.9 still takes.
    Trait { keyword: Token![trait], name: Ident, generics: Generics },
}

pub struct Members {
    pub braces: token::Brace,
    pub functions: Vec<Function>,
    pub types: Vec<(Ident, Type)>,
    pub is_empty: bool,
}

pub struct Function {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub signature: Signature,
    /// mockall ignores it.
    pub body: Option<Block>,
}

impl TraitBlock {
    /// The `<..>` after the mock's name, with no spaces, and `?` for each of the impl's own parameters.
    pub fn arguments(&self) -> Option<&str> {
        if let Header::Impl { arguments, .. } = &self.header { arguments.as_deref() } else { None }
    }
}

impl Parse for Declaration {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        input.call(Attribute::parse_outer)?;
        let visibility = input.parse()?;
        let name = input.parse()?;
        let generics = Generics { where_clause: None, ..input.parse()? };
        let generics = Generics { where_clause: input.parse()?, ..generics };
        let inherent = input.parse()?;
        let mut blocks = Vec::new();
        while !input.is_empty() {
            let attributes = input.call(Attribute::parse_outer)?;
            blocks.push(TraitBlock { attributes, header: input.parse()?, members: input.parse()? });
        }
        Ok(Self { visibility, name, generics, inherent, blocks })
    }
}

impl Parse for Header {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        input.parse::<Option<Token![unsafe]>>()?;
        let header = if let Some(keyword) = input.parse()? {
            Self::Trait { keyword, name: input.parse()?, generics: input.parse()? }
        } else {
            let keyword = input.parse()?;
            let generics: Generics = input.parse()?;
            let has_parameters = !generics.params.is_empty();
            input.parse::<Type>()?;
            input.parse::<Token![for]>()?;
            let name = input.fork().parse()?;
            let ty = compact(&input.parse::<Type>()?);
            let is_parameter = |name: &str| generics.type_params().any(|own| own.ident == name);
            let arguments = ty.find('<').map(|start| {
                let parts = lexemes(&ty[start..]).map(|(_, part)| &ty[start..][part]);
                parts.map(|part| if is_parameter(part) { "?" } else { part }).collect()
            });
            Self::Impl { keyword, has_parameters, name, arguments }
        };
        input.parse::<Option<syn::WhereClause>>()?;
        Ok(header)
    }
}

impl Parse for Members {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let content;
        let braces = braced!(content in input);
        let is_empty = content.is_empty();
        let mut functions = Vec::new();
        let mut types = Vec::new();
        while !content.is_empty() {
            if content.fork().parse::<Function>().is_ok() {
                functions.push(content.parse()?);
                continue;
            }
            match content.parse()? {
                ImplItem::Type(own) => types.push((own.ident, own.ty)),
                ImplItem::Macro(call) => return Err(syn::Error::new_spanned(call, "a macro call among the methods")),
                _ => {}
            }
        }
        Ok(Self { braces, functions, types, is_empty })
    }
}

impl Parse for Function {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let attributes = input.call(Attribute::parse_outer)?;
        let visibility = input.parse()?;
        let signature = input.parse()?;
        let body = if input.parse::<Option<Token![;]>>()?.is_some() { None } else { Some(input.parse()?) };
        Ok(Self { attributes, visibility, signature, body })
    }
}

/// The options of `#[automock(..)]`.
#[derive(Clone, Default)]
pub struct Options {
    /// Each `type Name = Type;`, with the span of the name and its parameters.
    pub types: Vec<(Span, Ident, Type)>,
    /// `target = Name`, for a trait that `trait_variant` makes.
    pub target: Option<Ident>,
    /// `mod name;`, for an extern block.
    pub module: Option<Ident>,
}

impl Parse for Options {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let mut options = Self::default();
        while !input.is_empty() {
            if input.parse::<Option<Token![mod]>>()?.is_some() {
                options.module = Some(input.parse()?);
            } else if input.parse::<Option<Token![type]>>()?.is_some() {
                let (name, generics): (Ident, Generics) = (input.parse()?, input.parse()?);
                let head = span(&name).start..generics.gt_token.map_or(span(&name).end, |end| span(&end).end);
                input.parse::<Token![=]>()?;
                options.types.push((head, name, input.parse()?));
            } else {
                input.parse::<Ident>()?;
                input.parse::<Token![=]>()?;
                options.target = Some(input.parse()?);
            }
            input.parse::<Option<Token![;]>>()?;
            input.parse::<Option<Token![,]>>()?;
        }
        Ok(options)
    }
}
