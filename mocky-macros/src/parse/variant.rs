//! Tells apart the two traits that `#[trait_variant::make(Name: Send)]` makes of one.
//!
//! Our attribute moves behind that macro, which copies it onto both traits. It copies doc comments too, so we leave one
//! with the variant's name, and each later expansion compares that with the name of the trait that it is on.

use proc_macro2::{Ident, TokenTree};
use syn::{Attribute, ItemTrait, Meta};

use super::members::doc;
use crate::syntax::guess;

/// The start of that doc comment. The variant's name follows it.
const NOTE: &str = "mocky variant ";

/// One of the two traits that `trait_variant` makes of one.
pub enum Variant {
    /// As written. It has a blanket impl for the variant with this name, so that one's mock serves both.
    Local(Ident),
    Bounded,
}

/// The note to leave on a trait that this attribute will copy.
pub fn note(attribute: &Attribute) -> Option<Attribute> {
    let Meta::List(list) = &attribute.meta else { return None };
    let tokens: Vec<_> = list.tokens.clone().into_iter().take(2).collect();
    let [TokenTree::Ident(name), TokenTree::Punct(colon)] = tokens.as_slice() else { return None };
    let is_named = guess::is_attribute(attribute, "make")
        && colon.as_char() == ':'
        && colon.spacing() == proc_macro2::Spacing::Alone;
    is_named.then(|| doc(&format!("{NOTE}{name}")))
}

/// Removes the note, and tells which of the two traits this is.
pub fn take(item: &mut ItemTrait) -> Option<Variant> {
    let noted = |attribute: &Attribute| match &attribute.meta {
        Meta::NameValue(syn::MetaNameValue {
            value: syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }),
            ..
        }) => syn::parse_str::<Ident>(text.value().strip_prefix(NOTE)?).ok(),
        _ => None,
    };
    let (position, name) =
        item.attrs.iter().enumerate().find_map(|(position, attribute)| Some((position, noted(attribute)?)))?;
    item.attrs.remove(position);
    Some(if item.ident == name { Variant::Bounded } else { Variant::Local(name) })
}
