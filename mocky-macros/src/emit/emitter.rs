//! The state of one expansion: the helper items made so far.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{Type, Visibility};

use crate::model::runtime::Runtime;
use crate::syntax::generics::FlatGenerics;
use crate::syntax::names::fingerprint;

/// Collects the helper items that one item's recorders share.
pub(super) struct Emitter {
    pub runtime: Runtime,
    /// Keeps the helpers of two items in one module apart.
    fingerprint: String,
    pub visibility: Visibility,
    /// Types that fields name, which must stand beside the mock.
    pub types: TokenStream,
    /// Impls and functions, which go out of sight.
    pub private: TokenStream,
    /// This and the next three remember helpers by what they were made for, so that methods share them.
    pub call_structs: Vec<(Vec<Ident>, Ident)>,
    pub recording_functions: Vec<(Type, Ident)>,
    pub argument_functions: Vec<(Type, Ident)>,
    pub result_functions: Vec<(Type, Ident)>,
    pub copiers: Option<Copiers>,
    /// The type and const parameters of the impl being written.
    pub impl_parameters: Vec<Ident>,
    helpers_named: usize,
}

/// What `new()` of a generic mock stores, so that calls can record values of its parameters.
///
/// In `impl<T> Store<T> for MockStore<T>` nothing says that `T` is `Clone`, so a probe there could only log its name.
/// `new()` has `T: Recordable`, runs the same probe under that bound, and keeps it as a function pointer.
pub(super) struct Copiers {
    pub parameters: Vec<Ident>,
    /// Those of them that `new()` needs to be `Recordable`.
    pub recordable: Vec<Ident>,
    pub functions: Vec<(Type, TokenStream)>,
}

impl Emitter {
    pub fn new(runtime: &Runtime, owner: &str, visibility: Visibility) -> Self {
        Self {
            runtime: runtime.clone(),
            fingerprint: fingerprint(owner),
            visibility,
            types: TokenStream::new(),
            private: TokenStream::new(),
            call_structs: Vec::new(),
            recording_functions: Vec::new(),
            argument_functions: Vec::new(),
            result_functions: Vec::new(),
            copiers: None,
            impl_parameters: Vec::new(),
            helpers_named: 0,
        }
    }

    /// A name for a helper that is out of the user's sight. Its prefix tells a backtrace's frames from the user's.
    pub fn helper_name(&mut self, role: &str) -> Ident {
        self.helpers_named += 1;
        format_ident!("__Mocky{role}{}", self.helpers_named)
    }

    /// A name for a helper that stands in the user's module, where an editor must not offer it for `Mock..`.
    pub fn visible_name(&mut self, role: &str) -> Ident {
        self.helpers_named += 1;
        format_ident!("__{role}{}_{}", self.helpers_named, self.fingerprint)
    }

    /// Declares a type that is only there to have impls.
    pub fn marker(&mut self, role: &str, generics: &FlatGenerics) -> TokenStream {
        let name = self.visible_name(role);
        let allowed_lints = self.runtime.allowed_lints();
        let visibility = &self.visibility;
        let declared = generics.declared_unsized();
        let arguments = generics.arguments();
        let phantom = generics.phantom();
        self.types.extend(quote!(#[doc(hidden)] #allowed_lints #visibility struct #name<#declared>(#phantom);));
        quote!(#name<#arguments>)
    }
}
