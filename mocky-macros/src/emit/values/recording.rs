//! Expressions that turn an argument or result into the log's value.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::Type;

use super::argument::is_moved;
use crate::emit::emitter::{Copiers, Emitter};
use crate::emit::locals::{call, result};
use crate::model::arguments::owned::{owned, referent};
use crate::model::arguments::param::Param;
use crate::model::runtime::Runtime;
use crate::model::scope::TypeScope;
use crate::syntax::names::local;
use crate::syntax::search::{any_part, mentions};
use crate::syntax::types::{ident_of, parsed, peel};
use crate::syntax::{guess, lifetimes};

/// How a matcher gets at a live argument.
pub struct LiveView {
    /// The function that gives a reference to the value, where the argument is not that itself.
    borrow: Option<TokenStream>,
    /// How many references lead to the value.
    depth: usize,
    /// A function from a reference to the value to an `Option<&dyn Any>`.
    function: TokenStream,
}

impl LiveView {
    /// `None` where the log's form of `ty` is another type, so that only a copy can be matched.
    pub fn of(ty: &Type, scope: &TypeScope) -> Option<Self> {
        let chain: Vec<_> = std::iter::successors(Some(ty), |ty| referent(ty)).collect();
        let runtime = &scope.runtime;
        let target = *chain.last()?;
        if ident_of(target).is_some_and(|name| scope.nameable.may_be_unsized(name)) {
            return None;
        }
        // A type that is only named like a path may be its own owned form. If it is unsized, the probe finds that out.
        let may_be_same = guess::is_likely_unsized(target) || owned(target, scope)?.is_same;
        if !may_be_same || guess::is_plain_data(target) {
            return None;
        }
        Some(Self {
            borrow: None,
            depth: chain.len() - 1,
            function: quote!(#runtime::AsAny::<fn(&()) -> *const #target>::IT.function()),
        })
    }

    pub fn through_as_ref(self, runtime: &Runtime, target: &Type) -> Self {
        Self { borrow: Some(quote!(#runtime::AsRef::<#target>::as_ref)), ..self }
    }

    /// An `Option<&dyn Any>` of the argument at `place`.
    pub fn at(&self, place: &TokenStream) -> TokenStream {
        let function = &self.function;
        let stars = std::iter::repeat_n(quote!(*), self.depth);
        let place = self.borrow.as_ref().map_or_else(|| place.clone(), |borrow| quote!(#borrow(&#place)));
        quote!(#function(&#(#stars)* #place))
    }
}

impl Emitter {
    /// An expression that gives the runtime the functions which need an argument's type: to record it, and to show it
    /// to a matcher. `None` for a generic type, or one behind several references.
    pub fn argument_functions(&mut self, param: &Param, scope: &TypeScope) -> Option<TokenStream> {
        let runtime = self.runtime.clone();
        if param.is_built_in {
            return Some(quote!(()));
        }
        let target = match peel(&param.answer_ty) {
            Type::Reference(borrow) if borrow.lifetime.as_ref().is_none_or(|own| own.ident != "static") => &borrow.elem,
            _ => &param.answer_ty,
        };
        if param.is_skipped {
            return Some(quote!(#runtime::ArgumentFns::new(|_| #runtime::Value::skipped(), #runtime::never_any)));
        }
        // A type that is passed by value has one more function than a borrow of it.
        let is_moved = is_moved(param, scope);
        let key = if is_moved { target.clone() } else { parsed(quote!(&#target)) };
        if let Some((_, function)) = self.argument_functions.iter().find(|(other, _)| *other == key) {
            return Some(quote!(#function([])));
        }
        let record = referent(target).is_none().then(|| self.recording_function(target, scope))??;
        let to_any = LiveView::of(target, scope).map_or_else(|| quote!(#runtime::never_any), |view| view.function);
        let mover = is_moved.then(|| quote!(.movable(#runtime::AsAny::<fn(&()) -> *const (#target)>::IT.mover())));
        let functions = quote!(#runtime::ArgumentFns::new(#record, #to_any) #mover);
        if !lifetimes::free(target).is_empty() {
            return Some(functions);
        }
        // So that the compiler checks the probe once. The parameter is for elision, in case the type hides a lifetime,
        // and is an empty array because `&()` would be one more constant to check at each call.
        let function = self.helper_name("Argument");
        self.private.extend(quote!(fn #function(_: [&(); 0]) -> #runtime::ArgumentFns<#target> { #functions }));
        self.argument_functions.push((key, function.clone()));
        Some(quote!(#function([])))
    }

    /// Records the place `value` of a nameable type. `slot` is the call's recorder.
    pub fn record(&mut self, ty: &Type, value: TokenStream, scope: &TypeScope, slot: &TokenStream) -> TokenStream {
        if let Some(target) = referent(ty) {
            return self.record(target, quote!(*#value), scope, slot);
        }
        if let Some(function) = self.recording_function(ty, scope) {
            return quote!(#function(&#value));
        }
        let runtime = self.runtime.clone();
        let live = local("__live");
        let copier = local("__copier");
        let probe = self.probe(ty, &live, scope);
        let mut uses_others = scope.nameable.names();
        let unaided = quote!({ let #live = &#value; #probe });
        let Some(Copiers { parameters, .. }) = &self.copiers else { return unaided };
        uses_others.retain(|name| !parameters.contains(name));
        if mentions(ty, &uses_others) {
            return unaided;
        }

        // The probe sees only the bounds in scope, so `new()` runs it again under stronger ones.
        let object = scope.may_need_result_predicates(ty).then(|| self.deferred_copier(ty, &live, &probe, scope));
        let binder = lifetimes::names([ty]);
        let (pointer, stored, copied) = match object.flatten() {
            Some(object) => (object, quote!(&()), quote!(#copier.record(#live))),
            None => (
                quote!(for<#(#binder),*> fn(&#ty) -> #runtime::Value<'static>),
                quote!(|#live| #probe),
                quote!(#copier(#live)),
            ),
        };
        let Some(Copiers { functions: copiers, .. }) = &mut self.copiers else { return unaided };
        let key = parsed(pointer.clone());
        let index = copiers.iter().position(|(other, _)| *other == key).unwrap_or_else(|| {
            copiers.push((key, quote!(#runtime::Box::<#pointer>::new(#stored))));
            copiers.len() - 1
        });
        quote!({
            let #live = &#value;
            match #runtime::Slot::copier::<#pointer>(#slot, #index) {
                #runtime::Some(#copier) => #copied,
                #runtime::None => #probe,
            }
        })
    }

    /// A function from `&ty`, unless the type is generic. All the mock's methods share it.
    fn recording_function(&mut self, ty: &Type, scope: &TypeScope) -> Option<TokenStream> {
        let runtime = self.runtime.clone();
        if let Some(name) = guess::scalar_name(ty) {
            let function = Ident::new(&format!("record_{name}"), Span::call_site());
            return Some(quote!(#runtime::#function));
        }
        if guess::is_plain_data(ty) {
            return Some(quote!(#runtime::record_plain));
        }
        if scope.is_generic(ty) {
            return None;
        }
        if let Some((_, function)) = self.recording_functions.iter().find(|(other, _)| other == ty) {
            return Some(quote!(#function));
        }
        let function = self.helper_name("Record");
        let live = local("__live");
        let binder = lifetimes::names([ty]);
        let probe = self.probe(ty, &live, scope);
        self.private.extend(quote!(fn #function<#(#binder),*>(#live: &#ty) -> #runtime::Value<'static> { #probe }));
        self.recording_functions.push((ty.clone(), function.clone()));
        Some(quote!(#function))
    }

    /// Lets the compiler pick how the log keeps `live`: as a copy, as its `Debug` text, or as the name of its type.
    ///
    /// No bound can say "`Clone` if it is". But method lookup passes over a method whose bounds do not hold, and tries
    /// the next type in a `Deref` chain, and the runtime has a `record` on each. That works only where the type is
    /// concrete, so the expression is generated:
    ///
    /// ```text
    /// user: &User
    /// // is recorded by
    /// probe::<Leaf, _, fn(&()) -> *const User>(user).rung().record(user)
    /// ```
    ///
    /// The `fn` type shows the runtime whether `User` hides a lifetime, in which case no copy may outlive the call.
    fn probe(&self, ty: &Type, live: &Ident, scope: &TypeScope) -> TokenStream {
        let runtime = &self.runtime;
        let Some(owned) = owned(ty, scope) else {
            if !any_part(ty, &|part| matches!(part, Type::TraitObject(_))) {
                return self.record_text(quote!(*#live));
            }
            let ty = lifetimes::replaced(ty, |position| (!position.in_signature).then(|| lifetimes::named("'_")));
            return quote!(#runtime::Printable::<fn(&()) -> *const &(#ty)>::IT.probe(#live).record(#live));
        };
        let is_surely_static = owned.is_same && scope.is_generic(ty) && scope.hides_no_lifetime(ty);
        if is_surely_static && ident_of(ty).is_some() {
            return quote!(#runtime::probe_static(#live).rung().record(#live));
        }
        let plan = if is_surely_static { quote!(#runtime::Dynamic) } else { owned.plan };
        let owned = owned.ty;
        quote!(#runtime::probe::<#plan, _, fn(&()) -> *const #owned>(#live).rung().record(#live))
    }

    /// Records the `Debug` text of the place `value`, or else its type.
    pub fn record_text(&self, value: TokenStream) -> TokenStream {
        let runtime = &self.runtime;
        quote!(#runtime::probe_text(&#value).record(&#value))
    }

    /// An expression that gives the runtime the functions which need the result's type: to record it, to shorten its
    /// lifetimes, and to make a default. `None` for a generic result.
    pub fn results(&mut self, ty: &Type, scope: &TypeScope) -> Option<TokenStream> {
        if guess::is_built_in(ty) {
            return Some(quote!(()));
        }
        if let Some((_, function)) = self.result_functions.iter().find(|(other, _)| other == ty) {
            return Some(quote!(#function([])));
        }
        let record = self.recording_function(ty, scope)?;
        let function = self.helper_name("Results");
        let runtime = &self.runtime;
        let static_ty = scope.to_static(ty);
        let default = default_writer(runtime, &static_ty);
        let call = call();
        let result = result();
        // The parameter is for elision, as in `argument_functions`.
        self.private.extend(quote! {
            fn #function(_: [&(); 0]) -> #runtime::ResultFns<#static_ty, #ty> {
                fn __Mocky_finish(#call: &mut #runtime::TypedCall, #result: &#ty) {
                    #call.finish(if #call.wants_result() { #record(#result) } else { #runtime::Value::Withheld });
                }
                #runtime::ResultFns { finish: __Mocky_finish, shorten: #runtime::identity, default: #default }
            }
        });
        self.result_functions.push((ty.clone(), function.clone()));
        Some(quote!(#function([])))
    }
}

/// Whether it is a scalar or text, which the log takes without running or copying anything.
pub fn is_free(ty: &Type) -> bool {
    std::iter::successors(Some(ty), |ty| referent(ty)).last().and_then(guess::scalar_name).is_some()
}

/// What answers for a lenient mock, for a result whose stubs give `stubbed`.
pub fn default_writer(runtime: &Runtime, stubbed: &Type) -> TokenStream {
    quote!(#runtime::Defaults::<#stubbed>::IT.writer())
}
