//! A callback that returns a future, or is an `AsyncFn*`, as a boxed closure whose result an answer can await.
//!
//! ```text
//! F: FnOnce(u32) -> Fut, Fut: Future<Output = T>
//! // is given as
//! Box<dyn FnOnce(u32) -> Reply<'callback, 'callback, Opaque> + Send + 'callback>
//! ```

use proc_macro2::{Ident, Span};
use quote::quote;
use syn::{GenericParam, Lifetime, ParenthesizedGenericArguments, PathArguments, ReturnType, TraitBound, Type};

use super::generic_input::GenericInput;
use crate::model::results::asynchrony::{Captures, FutureKind, future_in};
use crate::model::results::output::OutputForm;
use crate::model::scope::TypeScope;
use crate::syntax::bounds::traits;
use crate::syntax::generics::FlatGenerics;
use crate::syntax::guess::{self, ArgumentTrait, Calls};
use crate::syntax::lifetimes::{self, named, static_lifetime};
use crate::syntax::search::any_part;
use crate::syntax::types::{binding, ident_of, parsed, peel};

/// What generated code needs to know to box one.
#[derive(Clone)]
pub struct AsyncCallback {
    pub arity: usize,
    pub calls: Calls,
    pub kind: CallbackKind,
    /// What its future gives.
    pub output: OutputForm,
}

/// How a callback comes by its future.
#[derive(Clone, Copy)]
pub enum CallbackKind {
    AsyncFn,
    /// It returns a type parameter.
    Generic,
    /// It returns a `Pin<Box<dyn Future>>`.
    Boxed,
}

/// What a callback's result says of its future.
struct CallbackFuture {
    kind: CallbackKind,
    output: Type,
    /// The lifetime for which it borrows the callback's arguments.
    borrow: Option<Lifetime>,
    is_static: bool,
}

/// The method that takes the callback.
pub(crate) struct CallbackAnalysis<'m> {
    pub scope: &'m TypeScope,
    pub generics: &'m FlatGenerics,
    pub output: &'m Type,
}

impl CallbackAnalysis<'_> {
    /// The callback that this bound describes, and the type that an answer is given.
    pub(crate) fn async_callback(
        &self,
        bound: &TraitBound,
        generic: &GenericInput<'_>,
    ) -> Option<(AsyncCallback, Type)> {
        let scope = self.scope;
        let runtime = &self.scope.runtime;
        let (calls, is_async_fn) = match guess::argument_trait(bound)? {
            ArgumentTrait::Fn(calls) => (calls, false),
            ArgumentTrait::AsyncFn(calls) => (calls, true),
            _ => return None,
        };
        let PathArguments::Parenthesized(signature) = &bound.path.segments.last()?.arguments else { return None };
        if !generic.allows(calls) || !signature.inputs.iter().all(|input| scope.can_name_argument(&input.ty)) {
            return None;
        }
        let result = match &signature.output {
            ReturnType::Type(_, ty) => (**ty).clone(),
            ReturnType::Default => parsed(quote!(())),
        };
        let (binder, inputs, future) = if is_async_fn {
            let (inputs, borrow) = self.under_one_borrow(bound, signature);
            let is_static = lifetimes::in_path(&bound.path).is_empty();
            (
                borrow.as_ref().map(|borrow| quote!(for<#borrow>)),
                inputs,
                CallbackFuture { kind: CallbackKind::AsyncFn, output: result, borrow, is_static },
            )
        } else {
            let inputs = signature.inputs.iter().map(|input| input.ty.clone()).collect();
            (bound.lifetimes.as_ref().map(|binder| quote!(#binder)), inputs, self.returned_future(&result, bound)?)
        };
        let output = OutputForm::with_opaque_parts(&future.output, scope)
            .filter(|_| lifetimes::free(&future.output).is_empty())?;

        // An answer may keep the callback if nothing in it is a borrow, such as that of a pool of stand-ins.
        let is_static = future.is_static
            && generic.reference.is_none()
            && guess::is_static(&generic.bounds)
            && output.is_transparent();
        let life = if is_static { static_lifetime() } else { named("'__callback") };
        let borrow = future.borrow.as_ref().unwrap_or(&life);
        let seen = scope.to_static(&output.named(scope));
        // A shared borrow that is not `Send` is tied to its thread, as is any `AsyncFn`, and that makes it `Sync`.
        let is_sync = guess::has_trait(&generic.bounds, "Sync")
            || !generic.allows(Calls::Exclusive)
            || (is_async_fn && matches!(calls, Calls::Shared));
        let name = Ident::new(calls.trait_name(), Span::call_site());
        let sync = is_sync.then(|| quote!(+ #runtime::Sync));
        let object = quote! {
            (#binder #runtime::#name(#(#inputs),*) -> #runtime::Reply<#borrow, #life, #seen>) + #runtime::Send #sync + #life
        };
        let callback = AsyncCallback { arity: inputs.len(), calls, kind: future.kind, output };
        Some((callback, parsed(quote!(#runtime::Box<dyn #object>))))
    }

    /// The future that a plain closure returns, if a test cannot name it and the method does not hand it back.
    fn returned_future(&self, result: &Type, bound: &TraitBound) -> Option<CallbackFuture> {
        if self.scope.can_name(result) || any_part(self.output, &|part| part == result) {
            return None;
        }
        if let Some(name) = ident_of(result) {
            let bounds = self.generics.bounds_on(name);
            let future = traits(&bounds).find(|bound| guess::is_trait(bound, "Future"))?;
            let output = binding(&future.path, "Output").cloned().unwrap_or_else(|| parsed(quote!(#name::Output)));
            return Some(CallbackFuture {
                kind: CallbackKind::Generic,
                output,
                borrow: None,
                is_static: guess::is_static(&bounds),
            });
        }
        let (output, asynchrony) = future_in(result, false, self.scope)
            .filter(|(_, asynchrony)| asynchrony.kind == FutureKind::Pinned { is_impl_trait: false })?;
        let borrow = match asynchrony.captures {
            Captures::Only(None) => Some(named("'_")),
            Captures::Only(Some(name)) => is_bound_by(bound, &name).then_some(name),
            Captures::All | Captures::Nothing => None,
        };
        Some(CallbackFuture { kind: CallbackKind::Boxed, output, borrow, is_static: false })
    }

    /// An `AsyncFn`'s inputs, with one lifetime that all of them outlive, since its future holds them all.
    fn under_one_borrow(
        &self,
        bound: &TraitBound,
        signature: &ParenthesizedGenericArguments,
    ) -> (Vec<Type>, Option<Lifetime>) {
        let call = named("'__call");
        let unified = |ty: &Type, elided_too: bool| {
            lifetimes::replaced(ty, |position| {
                position.name.map_or(elided_too, |name| is_bound_by(bound, name)).then(|| call.clone())
            })
        };
        let inputs = signature.inputs.iter().map(|input| match peel(&input.ty) {
            // What a reference leads to outlives it, and may be invariant, so it keeps its own lifetimes.
            Type::Reference(reference) if reference.lifetime.as_ref().is_none_or(|own| own.ident == "_") => {
                let reference = syn::TypeReference { lifetime: Some(call.clone()), ..reference.clone() };
                unified(&Type::Reference(reference), false)
            }
            ty => {
                let ty = unified(ty, true);
                self.scope.to_static_except(&ty, &lifetimes::names([&ty]), None)
            }
        });
        let inputs: Vec<_> = inputs.collect();
        let is_used = lifetimes::names(&inputs).contains(&call);
        (inputs, is_used.then_some(call))
    }
}

/// Whether the bound's own `for<..>` declares this lifetime.
fn is_bound_by(bound: &TraitBound, name: &Lifetime) -> bool {
    let mut declared = bound.lifetimes.iter().flat_map(|binder| &binder.lifetimes);
    declared.any(|own| matches!(own, GenericParam::Lifetime(own) if own.lifetime == *name))
}
