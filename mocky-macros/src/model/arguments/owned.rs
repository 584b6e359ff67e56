//! The form in which the log owns a value, and the runtime's plan for getting there.

use proc_macro2::TokenStream;
use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{GenericArgument, GenericParam, TraitBound, Type, WherePredicate};

use crate::model::scope::TypeScope;
use crate::syntax::bounds::{name_of, predicate_mentions, traits};
use crate::syntax::guess::{self, StdGeneric};
use crate::syntax::lifetimes;
use crate::syntax::search::{any_part, mentions};
use crate::syntax::substitution::Substitution;
use crate::syntax::types::{generic_arguments, ident_of, parsed, peel, with_arguments};

/// What the log keeps of a value, such as a `Vec<String>` of a `&[&str]`.
pub struct Owned {
    /// Any lifetime it hides is still hidden, which is how the probe finds out.
    pub ty: Type,
    /// A type that tells the runtime how to copy the value: `Behind<Each<Leaf>>` for a `&[T]`.
    pub plan: TokenStream,
    /// Whether it is the very type it is made from.
    pub is_same: bool,
}

/// What a reference leads to, unless the reference itself is worth keeping.
pub fn referent(ty: &Type) -> Option<&Type> {
    let Type::Reference(reference) = peel(ty) else { return None };
    let target = &*reference.elem;
    let is_static_borrow = reference.mutability.is_none()
        && reference.lifetime.as_ref().is_some_and(|lifetime| lifetime.ident == "static");
    let has_owned_form =
        guess::is_named(target, "str") || matches!(peel(target), Type::Slice(_)) || guess::is_likely_unsized(target);
    (!is_static_borrow || has_owned_form).then_some(target)
}

/// The type itself if it is sized, or else its owned form.
///
/// The log cannot own a `Path`, but a user's `UrlPath` may be an ordinary struct. The compiler decides: an inherent
/// constant that needs `T: Sized` wins over a trait's fallback of the same name, and its value picks an impl.
///
/// ```text
/// Path
/// // becomes this, which is `PathBuf`
/// <Path as SizedAs<{ form(Size::<Path>::IS_KNOWN, Size::<Path>::HAS_OWNED) }>>::Type
/// ```
fn sized_form(ty: &Type, scope: &TypeScope) -> Type {
    let runtime = &scope.runtime;
    let form = quote!({ use #runtime::NoSize as _; #runtime::form(#runtime::Size::<#ty>::IS_KNOWN, #runtime::Size::<#ty>::HAS_OWNED) });
    parsed(quote!(<#ty as #runtime::SizedAs<#form>>::Type))
}

/// As [`sized_form`], for a type such as `Slice<T>`. No constant can depend on `T`, so the compiler is asked about
/// `Slice<u8>`. `None` where the bounds on `T` may rule that type out.
fn generic_sized_form(ty: &Type, scope: &TypeScope) -> Option<Type> {
    let used = scope.nameable.restricted(|parameter| mentions(ty, std::slice::from_ref(name_of(parameter))));
    let names = used.names();
    // A bound such as `F: Fn(&T)` asks nothing of `T`.
    let is_other_parameter = |bounded: &Type| {
        ident_of(bounded).is_some_and(|name| {
            !names.contains(name) && (scope.erased.contains(name) || scope.nameable.names().contains(name))
        })
    };
    let holds_for_u8 = |predicate: &WherePredicate| match predicate {
        WherePredicate::Type(own) if predicate_mentions(predicate, &names) && !is_other_parameter(&own.bounded_ty) => {
            let is_everyday = |bound: &TraitBound| {
                !guess::may_make_types_valid(bound) && generic_arguments(&bound.path).next().is_none()
            };
            ident_of(&own.bounded_ty).is_some() && traits(&own.bounds).all(is_everyday)
        }
        _ => true,
    };
    let are_types = used.parameters.iter().all(|parameter| matches!(parameter, GenericParam::Type(_)));
    if !are_types || !scope.nameable.predicates.iter().chain(&scope.local_predicates).all(holds_for_u8) {
        return None;
    }
    let runtime = &scope.runtime;
    let mut sample = ty.clone();
    let byte = GenericArgument::Type(parsed(quote!(::core::primitive::u8)));
    Substitution::from_pairs(&used, used.parameters.iter().map(|parameter| (parameter, byte.clone())).collect())
        .visit_type_mut(&mut sample);
    let form = quote!({ use #runtime::NoSize as _; #runtime::form(#runtime::Size::<#sample>::IS_KNOWN, false) });
    Some(parsed(quote!(<#ty as #runtime::SizedAs<#form>>::Type)))
}

/// As [`owned`], for the inside of a container, which must be sized.
fn owned_part(ty: &Type, scope: &TypeScope) -> Option<Owned> {
    let part = owned(ty, scope)?;
    let Some(target) =
        std::iter::successors(referent(ty), |target| referent(target)).last().filter(|target| **target == part.ty)
    else {
        return Some(part);
    };
    match ident_of(target) {
        Some(name) if scope.nameable.may_be_unsized(name) => None,
        _ if scope.hides_no_lifetime(target) || guess::std_generic(target).is_some() => Some(part),
        _ if scope.is_generic(target) => {
            Some(Owned { ty: generic_sized_form(target, scope).unwrap_or(part.ty), ..part })
        }
        _ => Some(Owned { ty: sized_form(target, scope), ..part }),
    }
}

/// `None` for a type that cannot outlive the call.
pub fn owned(ty: &Type, scope: &TypeScope) -> Option<Owned> {
    let runtime = &scope.runtime;
    let made = |ty: Type, plan: TokenStream| Some(Owned { ty, plan, is_same: false });
    let text = || scope.runtime_type(quote!(String));
    let each = |element: &Type, rebuild: &dyn Fn(Type) -> Type| {
        let Owned { ty, plan, .. } = owned_part(element, scope)?;
        made(rebuild(ty), quote!(#runtime::Each<#plan>))
    };

    if let Some(target) = referent(ty).or(guess::cow_target(ty)) {
        let Owned { ty, plan, .. } = owned(target, scope)?;
        return made(ty, quote!(#runtime::Behind<#plan>));
    }
    match peel(ty) {
        _ if guess::is_named(ty, "str") => return made(text(), quote!(#runtime::Leaf)),
        _ if guess::is_likely_unsized(ty) && !scope.is_generic(ty) => {
            return made(sized_form(ty, scope), quote!(#runtime::Leaf));
        }
        Type::Slice(slice) => return each(&slice.elem, &|element| scope.runtime_type(quote!(Vec<#element>))),
        Type::TraitObject(object) => {
            let is_text = traits(&object.bounds).all(|bound| guess::is_marker(bound) || guess::is_text_trait(bound));
            return made(text(), quote!(#runtime::Shown))
                .filter(|_| is_text && !traits(&object.bounds).all(guess::is_marker));
        }
        _ if guess::is_format_arguments(ty) => {
            return made(text(), quote!(#runtime::Shown));
        }
        _ => {}
    }

    let converted = any_part(ty, &|part| referent(part).is_some()).then(|| match peel(ty) {
        Type::Array(array) => each(&array.elem, &|element| with_arguments(ty, [element])),
        Type::Tuple(tuple) if tuple.elems.len() <= 4 => {
            let parts: Vec<_> = tuple.elems.iter().map(|part| owned_part(part, scope)).collect::<Option<_>>()?;
            let plans = parts.iter().map(|part| &part.plan);
            made(with_arguments(ty, parts.iter().map(|part| part.ty.clone())), quote!((#(#plans,)*)))
        }
        _ => match (guess::std_generic(ty), guess::result_sides(ty)) {
            (_, Some(sides)) => {
                let parts: Vec<_> = sides.iter().map(|side| owned_part(side, scope)).collect::<Option<_>>()?;
                let leaf = quote!(#runtime::Leaf);
                let plans = parts.iter().map(|part| &part.plan).chain([&leaf]).take(2);
                let ty = with_arguments(ty, parts.iter().map(|part| part.ty.clone()));
                made(ty, quote!(#runtime::Both<#(#plans),*>)).filter(|owned| lifetimes::free(&owned.ty).is_empty())
            }
            (Some((StdGeneric::Option | StdGeneric::Vec, parts)), _) => {
                each(parts.first()?, &|element| with_arguments(ty, [element]))
            }
            _ => None,
        },
    });
    converted.flatten().or_else(|| {
        lifetimes::free(ty).is_empty().then(|| Owned { ty: ty.clone(), plan: quote!(#runtime::Leaf), is_same: true })
    })
}

/// The type that a test reads, or that it would read had the value been copied.
pub fn recorded_type(ty: &Type, scope: &TypeScope) -> Type {
    match owned(ty, scope) {
        Some(owned) => scope.to_static(&owned.ty),
        None => scope.to_static(peel(referent(ty).unwrap_or(ty))),
    }
}
