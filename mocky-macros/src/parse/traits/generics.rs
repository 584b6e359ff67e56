//! The generics of a trait's mock, and of its impls.

use proc_macro2::{Ident, Span};
use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{GenericArgument, GenericParam, Path, PredicateType, TraitItem, Type, TypeParamBound, WherePredicate};

use crate::model::lineage::Lineage;
use crate::model::method::typed_inputs;
use crate::syntax::bounds::{Flat, is_common, is_marker, is_static, predicate_mentions, traits};
use crate::syntax::known::from_std;
use crate::syntax::lifetimes;
use crate::syntax::names::plain;
use crate::syntax::substitute::{Associated, Outside};
use crate::syntax::types::{
    any_part, generic_arguments, ident_of, is_self, mentions, parsed, path_of, type_arguments, with_generic_arguments,
};

/// Methods' own bounds on the mock's parameters, where a type in the signature may be valid only under them. Fields
/// name those types, so the whole mock must ask for the bounds.
pub(super) fn needed_by_signatures(
    lineage: &Lineage,
    generics: &Flat,
    associated: &[Associated],
) -> Vec<WherePredicate> {
    let mut needed = Vec::new();
    for member in lineage.ancestors.iter().flat_map(|ancestor| &ancestor.item.items) {
        let TraitItem::Fn(syn::TraitItemFn { sig, .. }) = member else { continue };
        if sig.generics.where_clause.is_none() || generics.parameters.is_empty() {
            continue;
        }
        let mut signature = sig.clone();
        Outside { self_type: None, associated }.visit_signature_mut(&mut signature);
        let own = Flat::new(&signature.generics);
        let others = [own.names(), vec![Ident::new("Self", Span::call_site())]].concat();
        let is_needed = |predicate: &WherePredicate| {
            let WherePredicate::Type(PredicateType { bounded_ty, bounds, .. }) = predicate else { return false };
            let takes_it = |part: &Type| {
                from_std(part).is_none() && path_of(part).is_some_and(|path| type_arguments(path).contains(&bounded_ty))
            };
            ident_of(bounded_ty).is_some_and(|name| generics.names().contains(name))
                && traits(bounds).any(|bound| !is_marker(bound) && !is_common(bound))
                && !predicate_mentions(predicate, &others)
                && lifetimes::in_predicate(predicate).is_empty()
                && signature_types(&signature).any(|ty| any_part(ty, &takes_it))
        };
        needed.extend(own.predicates.iter().filter(|predicate| is_needed(predicate)).cloned());
    }
    needed
}

/// The types of the parameters and the result.
fn signature_types(signature: &syn::Signature) -> impl Iterator<Item = &Type> {
    let output = if let syn::ReturnType::Type(_, ty) = &signature.output { Some(&**ty) } else { None };
    typed_inputs(signature).map(|input| &*input.ty).chain(output)
}

/// The generics of the struct and of the trait's impl, and the predicates that only the impl can have.
pub(super) fn split_generics(mut generics: Flat, associated: &[Associated]) -> (Flat, Flat, Vec<WherePredicate>) {
    let own_type = [Ident::new("Self", Span::call_site())];
    for name in generics.names() {
        generics.require_static(&name);
    }
    generics.predicates.retain(|predicate| !matches!(predicate, WherePredicate::Type(own) if is_self(&own.bounded_ty)));
    generics
        .predicates
        .iter_mut()
        .for_each(|predicate| Outside { self_type: None, associated }.visit_where_predicate_mut(predicate));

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
    (Flat { parameters: generics.parameters.clone(), predicates }, generics, local)
}

/// `T: Trait` of `T: Trait<Name = Type>`.
fn without_bindings(predicate: &WherePredicate) -> WherePredicate {
    let mut predicate = predicate.clone();
    if let WherePredicate::Type(own) = &mut predicate
        && let Some(TypeParamBound::Trait(bound)) = own.bounds.first_mut()
        && generic_arguments(&bound.path).next().is_some()
    {
        bound.path = unbound(&bound.path);
    }
    predicate
}

pub(super) fn unbound(path: &Path) -> Path {
    let is_binding = |argument: &&GenericArgument| {
        matches!(argument, GenericArgument::AssocType(_) | GenericArgument::Constraint(_))
    };
    with_generic_arguments(path, generic_arguments(path).filter(|argument| !is_binding(argument)).cloned())
}

/// The type that the traits are implemented for. The mock's lifetimes are not tied to the trait's, so that it meets
/// `for<'a> Trait<'a>`; where `Self` must be named or must outlive something, they are `'static`.
pub(super) fn implementor(
    lineage: &Lineage,
    static_type: &Type,
    mock: &Flat,
    mut generics: Flat,
    supertraits: &[TypeParamBound],
) -> (Type, Flat) {
    let names_self = |member: &TraitItem| match member {
        TraitItem::Fn(own) => {
            own.sig.receiver().is_none()
                || own.sig.generics.where_clause.is_some()
                || signature_types(&own.sig).any(|ty| any_part(ty, &is_self))
        }
        _ => false,
    };
    let outlives =
        is_static(supertraits) || supertraits.iter().any(|bound| matches!(bound, TypeParamBound::Lifetime(_)));
    if mock.lifetimes().is_empty()
        || outlives
        || lineage.ancestors.iter().flat_map(|ancestor| &ancestor.item.items).any(names_self)
    {
        return (static_type.clone(), generics);
    }
    let fresh = |lifetime: &syn::Lifetime| lifetimes::named(&format!("'__{}", plain(&lifetime.ident)));
    let (name, arguments) = (&lineage.mock, mock.arguments_with(fresh));
    generics
        .parameters
        .splice(..0, mock.lifetimes().iter().map(|own| GenericParam::Lifetime(syn::LifetimeParam::new(fresh(own)))));
    (parsed(quote!(#name<#arguments>)), generics)
}
