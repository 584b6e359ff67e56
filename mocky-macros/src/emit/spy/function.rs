//! What the emitters of a spied function's parts know of it.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::model::items::spy::{Spied, SpiedImpl};
use crate::model::method::Method;
use crate::model::runtime::Runtime;
use crate::syntax::guess;

/// One spied function, as its emitters see it.
pub(super) struct SpiedFunction<'s> {
    pub runtime: &'s Runtime,
    pub spied: &'s Spied,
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
            Some(block) if !block.installer_generics.names().is_empty() => quote!(#runtime::type_id::<#self_type>()),
            _ => quote!(#runtime::type_id::<()>()),
        }
    }

    /// The impl, if the body moves out of it.
    pub fn detached_from(&self) -> Option<&SpiedImpl> {
        self.block.filter(|_| self.spied.is_detached)
    }

    pub fn is_drop(&self) -> bool {
        self.block.and_then(|block| block.trait_path.as_ref()).is_some_and(|path| guess::is_std_trait(path, "Drop"))
    }
}
