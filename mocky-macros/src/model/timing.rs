//! Recognizing the many spellings of an async function.

use quote::quote;
use syn::{GenericArgument, Lifetime, ReturnType, Signature, Type, TypeParamBound};

use super::method::Surroundings;
use super::vocabulary::Vocabulary;
use crate::syntax::bounds::principal_traits;
use crate::syntax::bounds::{Flat, has_trait, is_static};
use crate::syntax::known::inside;
use crate::syntax::lifetimes;
use crate::syntax::search::mentions;
use crate::syntax::types::{binding, generic_arguments, last_name, parsed, path_of, peel, type_arguments};

#[derive(Clone)]
pub struct Asynchrony {
    pub spelling: Spelling,
    pub is_send: bool,
    pub reach: Reach,
    /// Whether another macro expects to find an `async fn` in the impl.
    pub stays_async: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    AsyncFn,
    Impl,
    /// `Pin<Box<dyn Future>>`, or `impl Future + Unpin`.
    Pinned {
        is_opaque: bool,
    },
    /// `Box<dyn Future + Unpin>`.
    BoxedUnpin,
}

/// Which borrows the future may hold.
#[derive(Clone)]
pub enum Reach {
    All,
    /// One lifetime; `None` if it is elided.
    Only(Option<Lifetime>),
    Nothing,
}

/// The type that a call finally gives, and how it is awaited, if it is.
///
/// `impl Future` captures every parameter in a trait; elsewhere that depends on the edition, so we assume it does not.
pub fn awaited(signature: &Signature, surroundings: &Surroundings) -> (Type, Option<Asynchrony>) {
    let Surroundings { vocabulary, in_trait, is_spied, .. } = surroundings;
    let declared = match &signature.output {
        ReturnType::Default => Type::Tuple(syn::TypeTuple {
            attrs: Vec::new(),
            paren_token: Default::default(),
            elems: Default::default(),
        }),
        ReturnType::Type(_, ty) => (**ty).clone(),
    };
    if signature.asyncness.is_some() {
        return (
            declared,
            Some(Asynchrony { spelling: Spelling::AsyncFn, is_send: false, reach: Reach::All, stays_async: false }),
        );
    }
    match future_in(&declared, *in_trait, vocabulary) {
        Some((output, asynchrony)) if !is_spied || can_wrap(&output, &asynchrony, signature, vocabulary) => {
            (output, Some(asynchrony))
        }
        _ => (declared, None),
    }
}

/// To hold a spied body's `'static` box, a future of ours needs a `'static` output. Any other is passed on as it is.
fn can_wrap(output: &Type, asynchrony: &Asynchrony, signature: &Signature, vocabulary: &Vocabulary) -> bool {
    if asynchrony.spelling == Spelling::Impl || !matches!(asynchrony.reach, Reach::Nothing) {
        return true;
    }
    let generics = Flat::new(&signature.generics);
    let mut borrowing = generics.names();
    borrowing.retain(|name| !is_static(&generics.bounds_on(name)));
    borrowing.extend(vocabulary.erased.iter().filter(|name| *name != "Self").cloned());
    !mentions(output, &borrowing) && lifetimes::free(output).is_empty()
}

fn future_in(ty: &Type, in_trait: bool, vocabulary: &Vocabulary) -> Option<(Type, Asynchrony)> {
    let pinned = inside(ty, "Pin");
    let (bounds, spelling) = match (peel(ty), inside(pinned.unwrap_or(ty), "Box").map(peel)) {
        (Type::ImplTrait(opaque), _) if has_trait(&opaque.bounds, "Unpin") => {
            (&opaque.bounds, Spelling::Pinned { is_opaque: true })
        }
        (Type::ImplTrait(opaque), _) => (&opaque.bounds, Spelling::Impl),
        (_, Some(Type::TraitObject(object))) if pinned.is_some() => {
            (&object.bounds, Spelling::Pinned { is_opaque: false })
        }
        (_, Some(Type::TraitObject(object))) => (&object.bounds, Spelling::BoxedUnpin),
        _ => return boxed_alias(ty, vocabulary),
    };
    let mut others = principal_traits(bounds);
    let future = others.next().filter(|bound| last_name(&bound.path) == "Future" && others.next().is_none())?;
    let is_opaque = matches!(peel(ty), Type::ImplTrait(_));
    let lifetime = bounds
        .iter()
        .find_map(|bound| if let TypeParamBound::Lifetime(lifetime) = bound { Some(lifetime) } else { None });
    let lists_captures = bounds.iter().any(|bound| matches!(bound, TypeParamBound::PreciseCapture(_)));
    let reach =
        if lifetime.is_none() && is_opaque && in_trait && !lists_captures { Reach::All } else { reach_of(lifetime) };
    let output = binding(&future.path, "Output").cloned().unwrap_or_else(|| parsed(quote!(())));
    Some((output, Asynchrony { spelling, is_send: has_trait(bounds, "Send"), reach, stays_async: false }))
}

/// `BoxFuture<'a, T>` and its relatives.
fn boxed_alias(ty: &Type, vocabulary: &Vocabulary) -> Option<(Type, Asynchrony)> {
    let path = path_of(ty)?;
    let name = last_name(path);
    if !["BoxFuture", "BoxedFuture", "BoxFut", "PinFuture", "DynFuture"].iter().any(|suffix| name.ends_with(suffix)) {
        return None;
    }
    let lifetime = generic_arguments(path)
        .find_map(|argument| if let GenericArgument::Lifetime(own) = argument { Some(own) } else { None });
    let runtime = &vocabulary.runtime;
    let output = match (lifetime, type_arguments(path).as_slice()) {
        (Some(_), [output]) if name.ends_with("BoxFuture") && !name.contains("Try") => (*output).clone(),
        // Another alias may wrap its argument in a `Result`, so the compiler is asked.
        _ => {
            let alias = lifetimes::replaced(ty, |_| Some(lifetimes::forever()));
            parsed(quote!(<#alias as #runtime::Future>::Output))
        }
    };
    Some((
        output,
        Asynchrony {
            spelling: Spelling::Pinned { is_opaque: false },
            is_send: !name.contains("Local"),
            reach: reach_of(lifetime),
            stays_async: false,
        },
    ))
}

fn reach_of(lifetime: Option<&Lifetime>) -> Reach {
    match lifetime {
        // `async_trait` makes every borrow outlive this one.
        Some(lifetime) if lifetime.ident == "async_trait" => Reach::All,
        Some(lifetime) if lifetime.ident == "_" => Reach::Only(None),
        Some(lifetime) if lifetime.ident != "static" => Reach::Only(Some(lifetime.clone())),
        _ => Reach::Nothing,
    }
}
