//! The generics of a trait's mock, and of its impls.

use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{GenericParam, TraitItem, Type, TypeParamBound, WherePredicate};

use crate::model::items::hierarchy::Hierarchy;
use crate::syntax::bounds::{predicate_mentions, without_bindings};
use crate::syntax::generics::FlatGenerics;
use crate::syntax::names::{self_ident, unraw};
use crate::syntax::resolve::{AssociatedType, ResolveSelf};
use crate::syntax::search::{any_part, mentions};
use crate::syntax::signature::signature_types;
use crate::syntax::types::{is_self, parsed};
use crate::syntax::{guess, lifetimes};

/// The generics of the struct and of the trait's impl, and the predicates that only the impl can have.
pub(super) fn split_generics(
    mut generics: FlatGenerics,
    associated: &[AssociatedType],
) -> (FlatGenerics, FlatGenerics, Vec<WherePredicate>) {
    let own_type = [self_ident()];
    for name in generics.names() {
        generics.require_static(&name);
    }
    generics.predicates.retain(|predicate| !matches!(predicate, WherePredicate::Type(own) if is_self(&own.bounded_ty)));
    generics
        .predicates
        .iter_mut()
        .for_each(|predicate| ResolveSelf { self_type: None, associated }.visit_where_predicate_mut(predicate));

    // A default must be last, and can mention neither `Self` nor a lifetime.
    let mut is_trailing = true;
    for parameter in generics.parameters.iter_mut().rev() {
        match parameter {
            GenericParam::Type(own) => {
                own.default
                    .take_if(|(_, ty)| !is_trailing || mentions(ty, &own_type) || !lifetimes::free(ty).is_empty());
                is_trailing = own.default.is_some();
            }
            GenericParam::Const(own) => {
                own.default.take_if(|_| !is_trailing);
                is_trailing = own.default.is_some();
            }
            GenericParam::Lifetime(_) => {}
        }
    }
    let is_shared = |predicate: &WherePredicate| {
        !predicate_mentions(predicate, &own_type) && lifetimes::in_predicate(predicate).is_empty()
    };
    let (mut predicates, local): (Vec<_>, Vec<_>) = generics.predicates.iter().cloned().partition(is_shared);
    predicates.extend(local.iter().map(without_bindings).filter(is_shared));
    (FlatGenerics { parameters: generics.parameters.clone(), predicates }, generics, local)
}

/// The type that the traits are implemented for, and the generics of those impls.
///
/// The mock's lifetimes are not tied to the trait's, so that one mock meets `for<'a> Visit<'a>`. Where `Self` must be
/// named or must outlive something, they are `'static` instead.
///
/// ```text
/// trait Visit<'a> { .. }
/// // gives
/// impl<'__a, 'a> Visit<'a> for MockVisit<'__a> { .. }
/// ```
pub(super) fn implementor(
    hierarchy: &Hierarchy,
    static_type: &Type,
    mock: &FlatGenerics,
    mut generics: FlatGenerics,
    supertraits: &[TypeParamBound],
) -> (Type, FlatGenerics) {
    let names_self = |member: &TraitItem| match member {
        TraitItem::Fn(own) => {
            own.sig.receiver().is_none()
                || own.sig.generics.where_clause.is_some()
                || signature_types(&own.sig).any(|ty| any_part(ty, &is_self))
        }
        _ => false,
    };
    // A lifetime that an impl's header does not have cannot be in its associated types.
    let is_tied = hierarchy.ancestors[1..].iter().any(|ancestor| {
        let values = ancestor.item.items.iter().filter_map(|member| match member {
            TraitItem::Type(own) => own.default.as_ref().map(|(_, value)| value),
            _ => None,
        });
        let in_header = lifetimes::in_path(&ancestor.path);
        let is_missing =
            |name: &syn::Lifetime| mock.lifetimes().contains(name) && !in_header.contains(&Some(name.clone()));
        lifetimes::names(values).iter().any(is_missing)
    });
    if is_tied {
        let name = &hierarchy.mock;
        let arguments = mock.arguments();
        return (parsed(quote!(#name<#arguments>)), generics);
    }
    let outlives =
        guess::is_static(supertraits) || supertraits.iter().any(|bound| matches!(bound, TypeParamBound::Lifetime(_)));
    if mock.lifetimes().is_empty()
        || outlives
        || hierarchy.ancestors.iter().flat_map(|ancestor| &ancestor.item.items).any(names_self)
    {
        return (static_type.clone(), generics);
    }
    let fresh = |lifetime: &syn::Lifetime| lifetimes::named(&format!("'__{}", unraw(&lifetime.ident)));
    let name = &hierarchy.mock;
    let arguments = mock.arguments_with(fresh);
    generics
        .parameters
        .splice(..0, mock.lifetimes().iter().map(|own| GenericParam::Lifetime(syn::LifetimeParam::new(fresh(own)))));
    (parsed(quote!(#name<#arguments>)), generics)
}
