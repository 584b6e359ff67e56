//! The state of one expansion: the helper items made so far.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{Type, Visibility};

use crate::model::runtime::Runtime;
use crate::syntax::generics::FlatGenerics;

/// Collects the helper items that one item's recorders share.
pub(super) struct Emitter {
    pub runtime: Runtime,
    /// Starts every helper's name, and tells a backtrace's frames apart from the user's.
    prefix: String,
    pub visibility: Visibility,
    /// Types that fields name, which must stand beside the mock.
    pub types: TokenStream,
    /// Impls and functions, which go out of sight.
    pub private: TokenStream,
    /// This and the next two remember helpers by what they were made for, so that methods share them.
    pub call_structs: Vec<(Vec<Ident>, Ident)>,
    pub recording_functions: Vec<(Type, Ident)>,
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
    pub functions: Vec<(Type, TokenStream)>,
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
            recording_functions: Vec::new(),
            result_functions: Vec::new(),
            copiers: None,
            impl_parameters: Vec::new(),
            helpers_named: 0,
        }
    }

    pub fn helper_name(&mut self, role: &str) -> Ident {
        self.helpers_named += 1;
        Ident::new(&format!("{}{role}{}", self.prefix, self.helpers_named), Span::call_site())
    }

    /// Declares a type that is only there to have impls.
    pub fn marker(&mut self, role: &str, generics: &FlatGenerics) -> TokenStream {
        let (name, allowed_lints, visibility) =
            (self.helper_name(role), self.runtime.allowed_lints(), &self.visibility);
        let (declared, arguments, phantom) = (generics.declared_unsized(), generics.arguments(), generics.phantom());
        self.types.extend(quote!(#[doc(hidden)] #allowed_lints #visibility struct #name<#declared>(#phantom);));
        quote!(#name<#arguments>)
    }
}
