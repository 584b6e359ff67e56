//! What the attribute macros all do with the item that they are on.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Item;

use crate::model::runtime::Runtime;
use crate::parse::input::unfinished;

/// Parses an attribute's item. One with a syntax error is expanded as far as it is finished, for an editor's sake.
///
/// The compiler reports that error itself, from the tokens that we give back.
pub(super) fn with_item(input: TokenStream, expand: impl FnOnce(Item, TokenStream) -> TokenStream) -> TokenStream {
    match syn::parse2(input.clone()) {
        Ok(item) => expand(item, input),
        Err(error) => match unfinished::item(input.clone()) {
            Some(item) => expand(item, input),
            None => {
                let error = error.into_compile_error();
                quote!(#input #error)
            }
        },
    }
}

/// One of our attributes, to be expanded later.
pub(super) fn attribute(runtime: &Runtime, name: TokenStream, options: &TokenStream) -> Vec<syn::Attribute> {
    let root = runtime.root();
    syn::parse::Parser::parse2(syn::Attribute::parse_outer, quote!(#[#root::#name(#options)])).unwrap_or_default()
}

/// The first token of an item after its attributes and visibility, for errors about the whole of it.
pub(super) fn keyword(item: &Item) -> TokenStream {
    let tokens = quote!(#item).into_iter();
    let mut words = tokens.filter(|token| matches!(token, proc_macro2::TokenTree::Ident(word) if word != "pub"));
    words.next().into_iter().collect()
}
