//! A macro with helper attributes, as web and RPC frameworks have.

use proc_macro::TokenStream;
use quote::ToTokens;
use syn::visit_mut::VisitMut;

struct RemoveHelpers;

impl VisitMut for RemoveHelpers {
    fn visit_attributes_mut(&mut self, attributes: &mut Vec<syn::Attribute>) {
        let helpers = ["get", "query", "cfg_attr"];
        attributes.retain(|attribute| !helpers.iter().any(|helper| attribute.path().is_ident(helper)));
    }
}

/// Takes `#[get(..)]` on the methods of a trait or impl, and `#[query]` on their parameters, bare or in `cfg_attr`.
#[proc_macro_attribute]
pub fn routes(_: TokenStream, item: TokenStream) -> TokenStream {
    let mut item = syn::parse_macro_input!(item as syn::Item);
    RemoveHelpers.visit_item_mut(&mut item);
    item.into_token_stream().into()
}

/// Adds one to what a method returns.
#[proc_macro_attribute]
pub fn plus_one(_: TokenStream, method: TokenStream) -> TokenStream {
    let syn::ItemFn { attrs, sig, block, .. } = syn::parse_macro_input!(method);
    quote::quote!(#(#attrs)* #sig { 1 + #block }).into()
}
