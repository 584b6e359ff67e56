//! The form in which the log owns a value, and the runtime's plan for getting there.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

use super::vocabulary::Vocabulary;
use crate::syntax::bounds::{is_marker, traits};
use crate::syntax::known::{from_std, is_named, result_sides};
use crate::syntax::lifetimes;
use crate::syntax::search::any_part;
use crate::syntax::types::has_segment;
use crate::syntax::types::{
    generic_arguments, ident_of, last_name, parsed, path_of, peel, type_arguments, with_arguments,
};

pub struct Owned {
    /// Any lifetime it hides is still hidden, which is how the probe finds out.
    pub ty: Type,
    pub plan: TokenStream,
    /// Whether it is the very type it is made from.
    pub is_same: bool,
}

/// What a reference leads to, unless the reference itself is worth keeping.
pub fn referent(ty: &Type) -> Option<&Type> {
    let Type::Reference(reference) = peel(ty) else { return None };
    let target = &*reference.elem;
    let is_forever = reference.mutability.is_none()
        && reference.lifetime.as_ref().is_some_and(|lifetime| lifetime.ident == "static");
    let has_owned_form = is_named(target, "str") || matches!(peel(target), Type::Slice(_)) || is_likely_unsized(target);
    (!is_forever || has_owned_form).then_some(target)
}

pub fn is_std_unsized(ty: &Type) -> bool {
    path_of(ty).is_some_and(|path| {
        matches!(last_name(path).as_str(), "Path" | "OsStr" | "CStr") && type_arguments(path).is_empty()
    })
}

/// Whether the type is named as `Path`, `OsStr` and other crates' relatives of those are.
fn is_likely_unsized(ty: &Type) -> bool {
    path_of(ty).is_some_and(|path| {
        ["Path", "Str"].iter().any(|suffix| last_name(path).ends_with(suffix))
            && generic_arguments(path).next().is_none()
    })
}

/// The type itself if it is sized, or else its owned form. The compiler decides, which costs it a constant.
fn sized_form(ty: &Type, vocabulary: &Vocabulary) -> Type {
    let runtime = &vocabulary.runtime;
    let form = quote!({ use #runtime::NoSize as _; #runtime::form(#runtime::Size::<#ty>::IS_KNOWN, #runtime::Size::<#ty>::HAS_OWNED) });
    parsed(quote!(<#ty as #runtime::SizedAs<#form>>::Type))
}

/// As [`owned`], for the inside of a container, which must be sized.
fn owned_part(ty: &Type, vocabulary: &Vocabulary) -> Option<Owned> {
    let part = owned(ty, vocabulary)?;
    let Some(target) =
        std::iter::successors(referent(ty), |target| referent(target)).last().filter(|target| **target == part.ty)
    else {
        return Some(part);
    };
    match ident_of(target) {
        Some(name) if vocabulary.nameable.may_be_unsized(name) => None,
        _ if vocabulary.hides_nothing(target)
            || vocabulary.is_generic(target)
            || from_std(target).is_some_and(|(_, parts)| !parts.is_empty()) =>
        {
            Some(part)
        }
        _ => Some(Owned { ty: sized_form(target, vocabulary), ..part }),
    }
}

/// `None` for a type that cannot outlive the call.
pub fn owned(ty: &Type, vocabulary: &Vocabulary) -> Option<Owned> {
    let runtime = &vocabulary.runtime;
    let made = |ty: Type, plan: TokenStream| Some(Owned { ty, plan, is_same: false });
    let text = || vocabulary.runtime_type(quote!(String));
    let each = |element: &Type, rebuild: &dyn Fn(Type) -> Type| {
        let Owned { ty, plan, .. } = owned_part(element, vocabulary)?;
        made(rebuild(ty), quote!(#runtime::Each<#plan>))
    };
    let name = path_of(ty).map(last_name).unwrap_or_default();
    let cow = path_of(ty).filter(|_| name == "Cow").and_then(|path| type_arguments(path).first().copied());

    if let Some(target) = referent(ty).or(cow) {
        let Owned { ty, plan, .. } = owned(target, vocabulary)?;
        return made(ty, quote!(#runtime::Behind<#plan>));
    }
    match peel(ty) {
        _ if is_named(ty, "str") => return made(text(), quote!(#runtime::Leaf)),
        _ if is_likely_unsized(ty) && !vocabulary.is_generic(ty) => {
            return made(sized_form(ty, vocabulary), quote!(#runtime::Leaf));
        }
        Type::Slice(slice) => return each(&slice.elem, &|element| vocabulary.runtime_type(quote!(Vec<#element>))),
        Type::TraitObject(object) => {
            let is_text = traits(&object.bounds)
                .all(|bound| is_marker(bound) || matches!(last_name(&bound.path).as_str(), "Display" | "ToString"));
            return made(text(), quote!(#runtime::Shown)).filter(|_| is_text && !traits(&object.bounds).all(is_marker));
        }
        Type::Path(path) if name == "Arguments" && has_segment(&path.path, "fmt") => {
            return made(text(), quote!(#runtime::Shown));
        }
        _ => {}
    }

    let converted = any_part(ty, &|part| referent(part).is_some()).then(|| match peel(ty) {
        Type::Array(array) => each(&array.elem, &|element| with_arguments(ty, [element])),
        Type::Tuple(tuple) if tuple.elems.len() <= 4 => {
            let parts: Vec<_> = tuple.elems.iter().map(|part| owned_part(part, vocabulary)).collect::<Option<_>>()?;
            let plans = parts.iter().map(|part| &part.plan);
            made(with_arguments(ty, parts.iter().map(|part| part.ty.clone())), quote!((#(#plans,)*)))
        }
        _ => match (from_std(ty), result_sides(ty)) {
            (_, Some(sides)) => {
                let parts: Vec<_> = sides.iter().map(|side| owned_part(side, vocabulary)).collect::<Option<_>>()?;
                let leaf = quote!(#runtime::Leaf);
                let plans = parts.iter().map(|part| &part.plan).chain([&leaf]).take(2);
                let ty = with_arguments(ty, parts.iter().map(|part| part.ty.clone()));
                made(ty, quote!(#runtime::Both<#(#plans),*>)).filter(|owned| lifetimes::free(&owned.ty).is_empty())
            }
            (Some((name, parts)), _) if name == "Option" || name == "Vec" => {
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
pub fn recorded_type(ty: &Type, vocabulary: &Vocabulary) -> Type {
    match owned(ty, vocabulary) {
        Some(owned) => vocabulary.forever(&owned.ty),
        None => vocabulary.forever(peel(referent(ty).unwrap_or(ty))),
    }
}
