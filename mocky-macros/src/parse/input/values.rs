//! The forms that one option can have: `word`, `name = value` and `list(a, b)`.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Error, Expr, ExprLit, Lit, Path, Token};

use crate::syntax::names::source_text;

/// An option as the user wrote it.
pub struct Written {
    pub name: Ident,
    form: Form,
}

enum Form {
    Word,
    Value(Box<Expr>),
    List(TokenStream),
}

pub fn split(arguments: TokenStream) -> syn::Result<Punctuated<Written, Token![,]>> {
    Punctuated::parse_terminated.parse2(arguments)
}

impl Parse for Written {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        // `crate` is a keyword.
        let name = Ident::parse_any(input).map_err(|error| Error::new(error.span(), "expected an option's name"))?;
        let form = if input.is_empty() || input.peek(Token![,]) {
            Form::Word
        } else if input.parse::<Option<Token![=]>>()?.is_some() {
            Form::Value(input.parse()?)
        } else {
            match input.parse()? {
                TokenTree::Group(list) => Form::List(list.stream()),
                other => return Err(Error::new_spanned(other, "expected `=`, `(..)` or a comma")),
            }
        };
        Ok(Self { name, form })
    }
}

impl Written {
    pub fn word(&self) -> syn::Result<Ident> {
        match self.form {
            Form::Word => Ok(self.name.clone()),
            _ => Err(self.write_as(format!("`{}` alone", self.name))),
        }
    }

    /// `name`, which means `name = true`, or `name = false`.
    pub fn switch(&self) -> syn::Result<bool> {
        let on = match (&self.form, self.value()) {
            (Form::Word, _) => Some(true),
            (_, Some(Expr::Lit(ExprLit { lit: Lit::Bool(on), .. }))) => Some(on.value),
            (_, Some(Expr::Lit(ExprLit { lit: Lit::Str(quoted), .. }))) => quoted.value().parse().ok(),
            _ => None,
        };
        on.ok_or_else(|| self.write_as(format!("`{0}` or `{0} = false`", self.name)))
    }

    pub fn ident(&self) -> syn::Result<Ident> {
        let ident = self.path().ok().and_then(|path| path.get_ident().cloned());
        ident.ok_or_else(|| self.write_as(format!("`{} = Name`", self.name)))
    }

    pub fn path(&self) -> syn::Result<Path> {
        let path = match self.value() {
            Some(Expr::Path(path)) => Some(path.path.clone()),
            Some(Expr::Lit(ExprLit { lit: Lit::Str(quoted), .. })) => quoted.parse().ok(),
            _ => None,
        };
        path.ok_or_else(|| self.write_as(format!("`{} = some::path`", self.name)))
    }

    pub fn list<T: Parse>(&self) -> syn::Result<Vec<T>> {
        let Form::List(items) = &self.form else { return Err(self.write_as(format!("a list: `{}(..)`", self.name))) };
        Ok(Punctuated::<T, Token![,]>::parse_terminated.parse2(items.clone())?.into_iter().collect())
    }

    /// What follows `=`, without the invisible parentheses of a macro's fragment.
    fn value(&self) -> Option<&Expr> {
        let Form::Value(value) = &self.form else { return None };
        let mut value = &**value;
        while let Expr::Group(group) = value {
            value = &group.expr;
        }
        Some(value)
    }

    fn write_as(&self, form: String) -> Error {
        let message = format!("write this as {form}");
        match &self.form {
            Form::Value(value) => Error::new_spanned(value, message),
            Form::Word | Form::List(_) => Error::new_spanned(&self.name, message),
        }
    }
}

pub fn unknown_option(name: &impl ToTokens, known: &[&str]) -> Error {
    let message = format!("there is no option `{}` here, only `{}`", source_text(name), known.join("`, `"));
    Error::new_spanned(name, message)
}
