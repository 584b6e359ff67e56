//! Turns the model into tokens. Nothing here can fail.

mod answer;
mod closures;
mod dispatch;
pub mod export;
pub mod function;
mod future;
mod instantiation;
mod method;
pub mod mock;
mod recording;
mod result;
mod signature;
pub mod spy;
pub mod variant;
mod wrapper;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{Type, Visibility};

use crate::model::Runtime;
use crate::syntax::bounds::Flat;
use crate::syntax::names::local;

/// Collects the helper items that one item's recorders share.
pub struct Emitter {
    runtime: Runtime,
    /// Starts every helper's name, and tells a backtrace's frames apart from the user's.
    prefix: String,
    visibility: Visibility,
    /// Types that fields name, which must stand beside the mock.
    types: TokenStream,
    /// Impls and functions, which go out of sight.
    private: TokenStream,
    call_structs: Vec<(Vec<Ident>, Ident)>,
    recorders: Vec<(Type, Ident)>,
    kits: Vec<(Type, Ident)>,
    copiers: Option<Copiers>,
    /// The type and const parameters of the impl being written.
    impl_parameters: Vec<Ident>,
    helpers_named: usize,
}

/// What `new()` of a generic mock stores, so that calls can record values of its parameters.
struct Copiers {
    parameters: Vec<Ident>,
    functions: Vec<(Type, TokenStream)>,
}

impl Emitter {
    pub fn new(runtime: &Runtime, owner: &str, visibility: Visibility) -> Self {
        Self {
            runtime: runtime.clone(),
            prefix: format!("__Mocky{owner}"),
            visibility,
            types: TokenStream::new(),
            private: TokenStream::new(),
            call_structs: Vec::new(),
            recorders: Vec::new(),
            kits: Vec::new(),
            copiers: None,
            impl_parameters: Vec::new(),
            helpers_named: 0,
        }
    }

    fn helper_name(&mut self, role: &str) -> Ident {
        self.helpers_named += 1;
        Ident::new(&format!("{}{role}{}", self.prefix, self.helpers_named), Span::call_site())
    }

    /// Declares a type that is only there to have impls.
    fn marker(&mut self, role: &str, generics: &Flat) -> TokenStream {
        let (name, allowances, visibility) = (self.helper_name(role), self.runtime.allowances(), &self.visibility);
        let (declared, arguments, phantom) = (generics.declared_unsized(), generics.arguments(), generics.phantom());
        self.types.extend(quote!(#[doc(hidden)] #allowances #visibility struct #name<#declared>(#phantom);));
        quote!(#name<#arguments>)
    }

    /// The runtime's `Info` for these recorders.
    fn info(&self, name: &str, methods: impl Iterator<Item = String>) -> TokenStream {
        let runtime = &self.runtime;
        quote!(#runtime::Info { name: #name, methods: &[#(#methods),*], file: ::core::file!(), line: ::core::line!() })
    }
}

fn argument(position: usize) -> Ident {
    local(&format!("__argument{position}"))
}

fn call() -> Ident {
    local("__call")
}

/// An `Option` expression.
fn optional(runtime: &Runtime, value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(|| quote!(#runtime::None), |value| quote!(#runtime::Some(#value)))
}
