//! An argument whose type is a parameter of the method.

use proc_macro2::Ident;
use syn::TypeParamBound;

use crate::syntax::guess::Calls;

/// A generic parameter or `impl Trait`, by value or behind one reference.
pub(crate) struct GenericInput<'t> {
    pub name: Option<&'t Ident>,
    pub bounds: Vec<TypeParamBound>,
    pub reference: Option<&'t syn::TypeReference>,
}

impl GenericInput<'_> {
    /// Whether the method has enough of the value to use it so.
    pub fn allows(&self, calls: Calls) -> bool {
        match (calls, self.reference) {
            (Calls::Shared, _) | (_, None) => true,
            (Calls::Exclusive, Some(reference)) => reference.mutability.is_some(),
            (Calls::Once, Some(_)) => false,
        }
    }
}
