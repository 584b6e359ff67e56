//! What an impl's method is taken to be, beside the trait's that a macro cannot see.

use syn::{GenericArgument, Ident, Pat, Path, ReturnType, Signature, Type, WherePredicate};

use super::traits::principal_traits;
use super::types::is_named;
use crate::syntax::bounds::predicate_mentions;
use crate::syntax::generics::FlatGenerics;
use crate::syntax::lifetimes;
use crate::syntax::search::any_part;
use crate::syntax::signature::typed_inputs;
use crate::syntax::types::{generic_arguments, last_name, path_of, peel};

/// Those whose `&'static str` parameters impls often take as `&str`.
const SERDE_TRAITS: [&str; 5] =
    ["Deserializer", "SerializeStruct", "SerializeStructVariant", "Serializer", "VariantAccess"];

/// Whether the method shows a common sign of a signature that is more general than its trait's: a `'static` result
/// where the trait may lend one, a borrow where the trait may want a `'static` one, or a parameter with no bound.
pub fn may_be_more_general(signature: &Signature, trait_path: &Path) -> bool {
    let borrows =
        signature.receiver().is_some() || typed_inputs(signature).any(|input| !lifetimes::free(&input.ty).is_empty());
    let promises_static = matches!(&signature.output, ReturnType::Type(_, ty) if any_part(ty, &is_static_borrow));

    let is_serde = SERDE_TRAITS.contains(&last_name(trait_path).as_str());
    let takes_any_borrow = typed_inputs(signature).any(|input| {
        let is_text_or_slice = matches!(peel(&input.ty), Type::Reference(borrow) if borrow.mutability.is_none()
            && (is_named(&borrow.elem, "str") || matches!(peel(&borrow.elem), Type::Slice(_))));
        is_text_or_slice && !lifetimes::free(&input.ty).is_empty() && (is_serde || is_ignored(&input.pat))
    });

    let generics = FlatGenerics::new(&signature.generics);
    let is_in_a_bound = |name: &Ident| {
        generics.predicates.iter().any(|predicate| {
            matches!(predicate, WherePredicate::Type(own) if principal_traits(&own.bounds).next().is_some())
                && predicate_mentions(predicate, std::slice::from_ref(name))
        })
    };
    let drops_bounds = signature.generics.type_params().any(|own| !is_in_a_bound(&own.ident));

    (borrows && promises_static) || takes_any_borrow || drops_bounds
}

/// `&'static T` or `Name<'static>`.
fn is_static_borrow(ty: &Type) -> bool {
    match ty {
        Type::Reference(borrow) => borrow.lifetime.as_ref().is_some_and(|own| own.ident == "static"),
        _ => path_of(ty)
            .into_iter()
            .flat_map(generic_arguments)
            .any(|argument| matches!(argument, GenericArgument::Lifetime(own) if own.ident == "static")),
    }
}

fn is_ignored(pattern: &Pat) -> bool {
    matches!(pattern, Pat::Wild(_)) || matches!(pattern, Pat::Ident(own) if own.ident.to_string().starts_with('_'))
}
