//! The body of a trait's method, where a spy could not reach it through the trait.
//!
//! An impl may ask for less than its trait does, or promise more. A call through the trait has the trait's signature,
//! so such a body moves to a trait that has the impl's:
//!
//! ```text
//! fn name(&self) -> &'static str { body }    // of a trait that says `-> &str`
//! // becomes
//! fn name(&self) -> &'static str {
//!     trait __MockyBody { fn __mocky_body(&self) -> &'static str; }
//!     impl __MockyBody for Circle { fn __mocky_body(&self) -> &'static str { body } }
//!     /* the check */
//!     <Circle as __MockyBody>::__mocky_body(self)
//! }
//! ```

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::visit_mut::VisitMut;
use syn::{Block, Signature};

use super::function::SpiedFunction;
use crate::emit::call::method::impl_signature;
use crate::model::items::spy::SpiedImpl;
use crate::model::receiver::Receiver;
use crate::syntax::generics::projects_from;
use crate::syntax::lifetimes;
use crate::syntax::names::self_ident;
use crate::syntax::resolve::ResolveSelf;
use crate::syntax::search::reads_caller;
use crate::syntax::signature::typed_inputs_mut;
use crate::syntax::types::without_arguments;

/// The path of the function that has the body.
pub(super) fn function(block: &SpiedImpl) -> TokenStream {
    let self_type = lifetimes::elided(&block.self_type);
    let arguments = block.generics.arguments_with(|_| lifetimes::named("'_"));
    quote!(<#self_type as __MockyBody<#arguments>>::__mocky_body)
}

impl SpiedFunction<'_> {
    /// The trait and its impl.
    pub(super) fn detached(&self, block: &SpiedImpl, written: &Signature, body: &Block) -> TokenStream {
        let mut resolver = ResolveSelf { self_type: Some(&block.self_type), associated: &block.associated };
        let mut signature = Signature { ident: format_ident!("__mocky_body"), ..written.clone() };
        resolver.visit_generics_mut(&mut signature.generics);
        resolver.visit_return_type_mut(&mut signature.output);
        for input in typed_inputs_mut(&mut signature) {
            resolver.visit_type_mut(&mut input.ty);
        }
        let mut generics = block.generics.clone();
        generics.predicates.iter_mut().for_each(|predicate| resolver.visit_where_predicate_mut(predicate));
        let declared = generics.declared();
        let arguments = generics.arguments();
        let where_clause = generics.where_clause();

        // As in the real impl, `Self::Item` has a meaning and the trait's methods are in scope.
        let mut supertrait =
            block.trait_path.clone().filter(|_| projects_from(quote!(#signature #body), &self_ident()));
        supertrait.iter_mut().for_each(|path| resolver.visit_path_mut(path));
        // For a default such as that of `Add<Rhs = Self>`.
        let sized = (self.method.receiver == Receiver::Value).then(|| quote!(::core::marker::Sized+));
        let import = block.trait_path.as_ref().map(without_arguments);

        let allowed_lints = self.runtime.allowed_lints();
        let self_type = &block.self_type;
        let declaration = impl_signature(&signature);
        // The trait is out of sight. If it lacks the attribute, that here would move every panic in the body.
        let tracking = (self.spied.tracks_caller || reads_caller(body)).then(|| quote!(#[track_caller]));
        quote! {
            #[allow(unused_imports)] use #import as _;
            #allowed_lints trait __MockyBody<#declared>: #sized #supertrait #where_clause { #declaration; }
            impl<#declared> __MockyBody<#arguments> for #self_type #where_clause { #tracking #signature #body }
        }
    }
}
