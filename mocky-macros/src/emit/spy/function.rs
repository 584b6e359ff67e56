//! What the emitters of a spied function's parts know of it.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::model::method::Method;
use crate::model::runtime::Runtime;
use crate::model::spy::SpiedImpl;
use crate::syntax::bounds::{is_lifetime, name_of};
use crate::syntax::generics::FlatGenerics;
use crate::syntax::search::mentions;
use crate::syntax::{guess, lifetimes};

/// One spied function, as its emitters see it.
pub(super) struct SpiedFunction<'s> {
    pub runtime: &'s Runtime,
    pub method: &'s Method,
    pub block: Option<&'s SpiedImpl>,
    pub site: Ident,
    /// The user's own `self`, whose hygiene may not be ours.
    pub receiver: Option<syn::token::SelfValue>,
}

impl SpiedFunction<'_> {
    /// What tells apart the instantiations of a generic impl, which share their statics.
    pub fn instantiation(&self, self_type: &TokenStream) -> TokenStream {
        let runtime = self.runtime;
        match self.block {
            Some(block) if !generics_of_type(block).names().is_empty() => quote!(#runtime::type_name::<#self_type>()),
            _ => quote!(""),
        }
    }

    pub fn is_drop(&self) -> bool {
        self.block.and_then(|block| block.trait_path.as_ref()).is_some_and(|path| guess::is_std_trait(path, "Drop"))
    }
}

/// The impl's generics that its type uses; the others belong to its trait.
pub(super) fn generics_of_type(block: &SpiedImpl) -> FlatGenerics {
    let used = lifetimes::names([&block.self_type]);
    block.generics.restricted(|parameter| match is_lifetime(parameter) {
        true => used.iter().any(|lifetime| lifetime.ident == *name_of(parameter)),
        false => mentions(&block.self_type, std::slice::from_ref(name_of(parameter))),
    })
}
