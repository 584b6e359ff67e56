//! An `impl Trait + 'static` argument, read as a type parameter so that `of` can name it.
//!
//! ```text
//! fn ping(&self, request: impl IntoRequest + 'static)
//! // is read as
//! fn ping<__Impl0: IntoRequest + 'static>(&self, request: __Impl0)
//! ```

use proc_macro2::Ident;
use quote::{format_ident, quote};
use syn::{GenericParam, Type, TypeParamBound};

use super::param::{ArgumentForm, Param};
use crate::syntax::bounds::predicate;
use crate::syntax::generics::FlatGenerics;
use crate::syntax::guess;
use crate::syntax::search::has_impl_trait;
use crate::syntax::types::{generic_arguments, parsed, peel};

pub fn anonymous_name(position: usize) -> Ident {
    format_ident!("__Impl{position}")
}

/// The bounds of an `impl Trait`, by value or behind one reference.
fn bounds_of(ty: &Type) -> Option<Vec<TypeParamBound>> {
    let ty = if let Type::Reference(reference) = peel(ty) { &reference.elem } else { ty };
    if let Type::ImplTrait(own) = peel(ty) { Some(own.bounds.iter().cloned().collect()) } else { None }
}

/// The positions of those that are `'static`, and that a test has no better way to use.
pub fn static_impl_traits(params: &[Param]) -> Vec<usize> {
    let nests_another = |bound: &TypeParamBound| {
        let TypeParamBound::Trait(bound) = bound else { return false };
        generic_arguments(&bound.path).any(|argument| match argument {
            syn::GenericArgument::Type(ty) | syn::GenericArgument::AssocType(syn::AssocType { ty, .. }) => {
                has_impl_trait(ty)
            }
            _ => false,
        })
    };
    let is_wanted = |param: &Param| {
        let Some(bounds) = bounds_of(&param.ty) else { return false };
        matches!(param.form, ArgumentForm::Opaque)
            && guess::is_static(&bounds)
            && !guess::is_usable_through_bound(&bounds)
            && !bounds.iter().any(nests_another)
    };
    params.iter().enumerate().filter(|(_, param)| is_wanted(param)).map(|(position, _)| position).collect()
}

/// Replaces the `impl Trait` in `ty` with a new parameter of `generics`.
pub fn name_impl_trait(ty: &mut Type, name: &Ident, generics: &mut FlatGenerics) {
    let named = parsed(quote!(#name));
    generics.parameters.push(GenericParam::Type(name.clone().into()));
    generics.predicates.extend(bounds_of(ty).into_iter().flatten().map(|bound| predicate(&named, bound)));
    *ty = match peel(ty) {
        Type::Reference(reference) => {
            Type::Reference(syn::TypeReference { elem: Box::new(named), ..reference.clone() })
        }
        _ => named,
    };
}
