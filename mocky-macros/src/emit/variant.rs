//! The one mock of the two traits that `trait_variant` makes.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{ItemTrait, TraitItem};

use super::call::method::impl_signature;
use super::locals::argument;
use crate::model::items::hierarchy::mock_name;
use crate::model::runtime::Runtime;
use crate::syntax::generics::FlatGenerics;
use crate::syntax::signature::typed_inputs;

/// Names the bounded variant's mock after the trait as written, too.
pub fn second_name(local: &ItemTrait, bounded: &Ident) -> TokenStream {
    let visibility = &local.vis;
    let name = mock_name(&local.ident);
    let mock = mock_name(bounded);
    quote!(#[allow(unused_imports)] #visibility use #mock as #name;)
}

/// Inherent methods, so that a test with both traits in scope can call the mock without naming one.
pub fn forwarders(bounded: &ItemTrait, name: Option<&Ident>, runtime: &Runtime) -> Option<TokenStream> {
    let methods = bounded.items.iter().map(|member| match member {
        TraitItem::Type(_) => None,
        TraitItem::Fn(own) if own.sig.receiver().is_some() && own.sig.generics.params.is_empty() && own.sig.safety == syn::Safety::Default => {
            let signature = impl_signature(&own.sig);
            let trait_name = &bounded.ident;
            let name = &own.sig.ident;
            let arguments = (0..typed_inputs(&own.sig).count()).map(argument);
            // An inherent `impl Trait` captures by the edition of its keyword, so it must be ours.
            let signature = quote!(#signature).into_iter().map(|token| match token {
                proc_macro2::TokenTree::Ident(keyword) if keyword == "impl" => quote!(impl),
                other => other.into(),
            });
            Some(quote!(#[doc(hidden)] #[track_caller] pub #(#signature)* { <Self as #trait_name>::#name(self, #(#arguments),*) }))
        }
        _ => Some(TokenStream::new()),
    });
    let methods: Vec<_> =
        methods.collect::<Option<_>>().filter(|_| FlatGenerics::new(&bounded.generics).parameters.is_empty())?;
    let mock = name.cloned().unwrap_or_else(|| mock_name(&bounded.ident));
    let allowed_lints = runtime.allowed_lints();
    Some(quote!(#allowed_lints impl #mock { #(#methods)* }))
}
