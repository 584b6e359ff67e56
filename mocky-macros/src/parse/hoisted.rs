//! Bounds that a method puts on the mock's parameters, and that the whole mock must take over.

use syn::visit_mut::VisitMut;
use syn::{PredicateType, Signature, Type, WherePredicate};

use crate::model::method::typed_inputs;
use crate::syntax::bounds::{Flat, has_trait, is_demanding, predicate_mentions, traits};
use crate::syntax::known::from_std;
use crate::syntax::lifetimes;
use crate::syntax::names::self_ident;
use crate::syntax::search::any_part;
use crate::syntax::substitute::{Associated, Outside};
use crate::syntax::types::{ident_of, path_of, type_arguments};

/// Those under which alone a type in the signature may be valid, since the mock's fields name such types.
pub fn hoisted(signature: &Signature, generics: &Flat, associated: &[Associated]) -> Vec<WherePredicate> {
    if signature.generics.where_clause.is_none() || generics.parameters.is_empty() {
        return Vec::new();
    }
    let mut signature = signature.clone();
    Outside { self_type: None, associated }.visit_signature_mut(&mut signature);
    let mut own = Flat::new(&signature.generics);
    let others = [own.names(), vec![self_ident()]].concat();
    own.predicates.retain(|predicate| {
        let WherePredicate::Type(PredicateType { bounded_ty, bounds, .. }) = predicate else { return false };
        let Some(name) = ident_of(bounded_ty).filter(|name| generics.names().contains(name)) else { return false };
        // With no other source, `T::Item` is known to be the method's, and stays opaque instead.
        let has_other_source = traits(&generics.bounds_on(name)).any(is_demanding);
        let relies_on_it = |part: &Type| {
            path_of(part).is_some_and(|path| {
                (from_std(part).is_none() && type_arguments(path).contains(&bounded_ty))
                    || (has_other_source && path.segments.len() > 1 && path.segments[0].ident == *name)
            })
        };
        (has_trait(bounds, "Sized") && generics.may_be_unsized(name))
            || (traits(bounds).any(is_demanding)
                && !predicate_mentions(predicate, &others)
                && lifetimes::in_predicate(predicate).is_empty()
                && signature_types(&signature).any(|ty| any_part(ty, &relies_on_it)))
    });
    own.predicates
}

/// The types of the parameters and the result.
pub fn signature_types(signature: &Signature) -> impl Iterator<Item = &Type> {
    let output = if let syn::ReturnType::Type(_, ty) = &signature.output { Some(&**ty) } else { None };
    typed_inputs(signature).map(|input| &*input.ty).chain(output)
}
