//! Taking generic parameters, bounds and predicates apart.

use proc_macro2::Ident;
use syn::visit::Visit;
use syn::{GenericArgument, GenericParam, Path, PredicateType, TraitBound, Type, TypeParamBound, WherePredicate};

use super::search::count_uses;
use super::types::{generic_arguments, ident_of, with_generic_arguments};

pub fn predicate(bounded_ty: &Type, bound: TypeParamBound) -> WherePredicate {
    WherePredicate::Type(PredicateType {
        attrs: Vec::new(),
        lifetimes: None,
        bounded_ty: bounded_ty.clone(),
        colon_token: Default::default(),
        bounds: [bound].into_iter().collect(),
    })
}

pub fn name_of(parameter: &GenericParam) -> &Ident {
    match parameter {
        GenericParam::Lifetime(parameter) => &parameter.lifetime.ident,
        GenericParam::Type(parameter) => &parameter.ident,
        GenericParam::Const(parameter) => &parameter.ident,
    }
}

pub fn is_lifetime(parameter: &GenericParam) -> bool {
    matches!(parameter, GenericParam::Lifetime(_))
}

pub fn traits<'b>(bounds: impl IntoIterator<Item = &'b TypeParamBound>) -> impl Iterator<Item = &'b TraitBound> {
    bounds.into_iter().filter_map(|bound| match bound {
        TypeParamBound::Trait(bound) if bound.maybe.is_none() => Some(bound),
        _ => None,
    })
}

/// Whether this is `?Sized`.
pub fn is_maybe_sized(bound: &TypeParamBound) -> bool {
    matches!(bound, TypeParamBound::Trait(bound) if bound.maybe.is_some())
}

/// The `T` of `T: Bound`.
pub fn bounded_parameter(predicate: &WherePredicate) -> Option<&Ident> {
    if let WherePredicate::Type(own) = predicate { ident_of(&own.bounded_ty) } else { None }
}

pub fn predicate_mentions(predicate: &WherePredicate, names: &[Ident]) -> bool {
    count_uses(names, |uses| uses.visit_where_predicate(predicate)) > 0
}

/// `T: Trait` of `T: Trait<Name = Type>`.
pub fn without_bindings(predicate: &WherePredicate) -> WherePredicate {
    let mut predicate = predicate.clone();
    if let WherePredicate::Type(own) = &mut predicate
        && let Some(TypeParamBound::Trait(bound)) = own.bounds.first_mut()
        && generic_arguments(&bound.path).next().is_some()
    {
        bound.path = unbound(&bound.path);
    }
    predicate
}

pub fn unbound(path: &Path) -> Path {
    let is_binding = |argument: &&GenericArgument| {
        matches!(argument, GenericArgument::AssocType(_) | GenericArgument::Constraint(_))
    };
    with_generic_arguments(path, generic_arguments(path).filter(|argument| !is_binding(argument)).cloned())
}
