//! Recognizing the many spellings of an async function.

use proc_macro2::Ident;
use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{Lifetime, ReturnType, Signature, Type, TypeParamBound};

use crate::model::context::SignatureContext;
use crate::model::scope::TypeScope;
use crate::syntax::bounds::traits;
use crate::syntax::generics::FlatGenerics;
use crate::syntax::names::self_ident;
use crate::syntax::resolve::{ResolveSelf, associated_path};
use crate::syntax::search::mentions;
use crate::syntax::types::{binding, parsed, peel};
use crate::syntax::{guess, lifetimes};

/// The future that an async method returns.
#[derive(Clone)]
pub struct Asynchrony {
    pub kind: FutureKind,
    pub is_send: bool,
    /// Whether it has any bound besides `Future`, `Send` and a lifetime.
    pub has_other_bounds: bool,
    pub captures: Captures,
    /// Whether another macro expects to find an `async fn` in the impl.
    pub stays_async: bool,
    /// The `Future` of a result that is written as `Self::Future`.
    pub associated: Option<Ident>,
    /// Whether the user wrote an `async fn`, whose body does nothing before the first poll.
    pub is_lazy: bool,
    /// For an alias whose output is only guessed from its name, the output as the compiler would work it out.
    pub true_output: Option<Type>,
}

impl Asynchrony {
    /// Whether the future is surely not `Send`. An `impl Future` is, unasked, if all that it holds is.
    pub fn stays_on_one_thread(&self) -> bool {
        !self.is_send && matches!(self.kind, FutureKind::Pinned { is_impl_trait: false } | FutureKind::BoxedUnpin)
    }

    /// Whether it is the `Pin<Box<dyn Future + Send + 'async_trait>>` that `async_trait` writes.
    pub fn is_lazy_send_box(&self) -> bool {
        self.kind == FutureKind::Pinned { is_impl_trait: false }
            && self.is_lazy
            && self.is_send
            && !self.has_other_bounds
    }
}

/// How the signature writes its future.
#[derive(Clone, Copy, PartialEq)]
pub enum FutureKind {
    AsyncFn,
    Impl,
    /// `Pin<Box<dyn Future>>`, or `impl Future + Unpin`.
    Pinned {
        is_impl_trait: bool,
    },
    /// `Box<dyn Future + Unpin>`.
    BoxedUnpin,
}

/// Which borrows the future may hold.
#[derive(Clone)]
pub enum Captures {
    All,
    /// One lifetime; `None` if it is elided.
    Only(Option<Lifetime>),
    Nothing,
}

/// The type that a call finally gives, and how it is awaited, if it is.
///
/// `impl Future` captures every parameter in a trait; elsewhere that depends on the edition, so we assume it does not.
///
/// A `Self::Future` is awaited only if the method `is_marked`, since closures that give the whole future must compile.
pub fn awaited(signature: &Signature, is_marked: bool, context: &SignatureContext) -> (Type, Option<Asynchrony>) {
    let SignatureContext { scope, in_trait, is_spied, .. } = context;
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
            Some(Asynchrony {
                kind: FutureKind::AsyncFn,
                is_send: false,
                has_other_bounds: false,
                captures: Captures::All,
                stays_async: false,
                associated: None,
                is_lazy: true,
                true_output: None,
            }),
        );
    }
    let fixed = || associated_future(&declared, context).filter(|_| is_marked);
    match future_in(&declared, *in_trait, scope).or_else(fixed) {
        Some((output, asynchrony)) if !is_spied || can_wrap(&output, &asynchrony, signature, scope) => {
            (output, Some(asynchrony))
        }
        _ => (declared, None),
    }
}

/// A `Self::Future` that the impl fixes to a boxed future.
fn associated_future(declared: &Type, context: &SignatureContext) -> Option<(Type, Asynchrony)> {
    let last = associated_path(peel(declared))?.segments.last()?;
    let mut value = declared.clone();
    ResolveSelf { self_type: None, associated: &context.associated }.visit_type_mut(&mut value);
    // A trait's wrapper boxes the real object's future, and no bound could ask that of one that borrows.
    let may_borrow = !last.arguments.is_none() || mentions(&value, &[self_ident()]);
    let (output, asynchrony) = future_in(&value, context.in_trait, &context.scope)?;
    let is_awaited = !context.in_trait || (!may_borrow && matches!(asynchrony.captures, Captures::Nothing));
    is_awaited.then(|| (output, Asynchrony { associated: Some(last.ident.clone()), ..asynchrony }))
}

/// To hold a spied body's `'static` box, a future of ours needs a `'static` output. Any other is passed on as it is.
fn can_wrap(output: &Type, asynchrony: &Asynchrony, signature: &Signature, scope: &TypeScope) -> bool {
    if asynchrony.kind == FutureKind::Impl || !matches!(asynchrony.captures, Captures::Nothing) {
        return true;
    }
    let generics = FlatGenerics::new(&signature.generics);
    let mut borrowing = generics.names();
    borrowing.retain(|name| !guess::is_static(&generics.bounds_on(name)));
    borrowing.extend(scope.erased.iter().filter(|name| *name != "Self").cloned());
    // `S::Response` mentions only `S`, but may borrow through the `Request` of `S: Service<Request>`.
    let may_hide_borrow = asynchrony.associated.is_some() && !scope.can_name(output);
    !mentions(output, &borrowing) && !may_hide_borrow && lifetimes::free(output).is_empty()
}

/// The output and the form of a type that is written as a future.
pub(crate) fn future_in(ty: &Type, in_trait: bool, scope: &TypeScope) -> Option<(Type, Asynchrony)> {
    let pinned = guess::inside(ty, "Pin");
    let (bounds, kind) = match (peel(ty), guess::inside(pinned.unwrap_or(ty), "Box").map(peel)) {
        (Type::ImplTrait(impl_trait), _) if guess::has_trait(&impl_trait.bounds, "Unpin") => {
            (&impl_trait.bounds, FutureKind::Pinned { is_impl_trait: true })
        }
        (Type::ImplTrait(impl_trait), _) => (&impl_trait.bounds, FutureKind::Impl),
        (_, Some(Type::TraitObject(object))) if pinned.is_some() => {
            (&object.bounds, FutureKind::Pinned { is_impl_trait: false })
        }
        (_, Some(Type::TraitObject(object))) => (&object.bounds, FutureKind::BoxedUnpin),
        _ => return boxed_alias(ty, scope),
    };
    let mut others = guess::principal_traits(bounds);
    let future = others.next().filter(|bound| guess::is_trait(bound, "Future") && others.next().is_none())?;
    let is_impl_trait = matches!(peel(ty), Type::ImplTrait(_));
    let lifetime = bounds
        .iter()
        .find_map(|bound| if let TypeParamBound::Lifetime(lifetime) = bound { Some(lifetime) } else { None });
    let lists_captures = bounds.iter().any(|bound| matches!(bound, TypeParamBound::PreciseCapture(_)));
    let captures = if lifetime.is_none() && is_impl_trait && in_trait && !lists_captures {
        Captures::All
    } else {
        captures_of(lifetime)
    };
    let is_lazy = lifetime.is_some_and(guess::is_async_trait_lifetime);
    let output = binding(&future.path, "Output").cloned().unwrap_or_else(|| parsed(quote!(())));
    Some((
        output,
        Asynchrony {
            kind,
            is_send: guess::has_trait(bounds, "Send"),
            has_other_bounds: traits(bounds).any(|own| own != future && !guess::is_trait(own, "Send")),
            captures,
            stays_async: false,
            associated: None,
            is_lazy,
            true_output: None,
        },
    ))
}

/// `BoxFuture<'a, T>` and its relatives.
fn boxed_alias(ty: &Type, scope: &TypeScope) -> Option<(Type, Asynchrony)> {
    let guess::BoxedFutureAlias { lifetime, output, is_send } = guess::boxed_future_alias(ty)?;
    let runtime = &scope.runtime;
    let alias = lifetimes::replaced(ty, |_| Some(lifetimes::static_lifetime()));
    let projected = parsed(quote!(<#alias as #runtime::Future>::Output));
    let true_output = output.is_some().then(|| projected.clone());
    let output = output.cloned().unwrap_or(projected);
    let kind = FutureKind::Pinned { is_impl_trait: false };
    Some((
        output,
        Asynchrony {
            kind,
            is_send,
            has_other_bounds: false,
            captures: captures_of(lifetime),
            stays_async: false,
            associated: None,
            is_lazy: false,
            true_output,
        },
    ))
}

fn captures_of(lifetime: Option<&Lifetime>) -> Captures {
    match lifetime {
        Some(lifetime) if guess::is_async_trait_lifetime(lifetime) => Captures::All,
        Some(lifetime) if lifetime.ident == "_" => Captures::Only(None),
        Some(lifetime) if lifetime.ident != "static" => Captures::Only(Some(lifetime.clone())),
        _ => Captures::Nothing,
    }
}
