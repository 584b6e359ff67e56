//! Expressions that turn an argument or result into the log's value.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::Type;

use super::{Copiers, Emitter};
use crate::model::Runtime;
use crate::model::owned::{owned, referent};
use crate::model::vocabulary::Vocabulary;
use crate::syntax::known::{is_built_in, is_plain, scalar_name};
use crate::syntax::lifetimes;
use crate::syntax::names::local;
use crate::syntax::search::{any_part, mentions};

impl Emitter {
    /// Records the place `value` of a nameable type. `slot` is the call's recorder.
    pub(super) fn record(
        &mut self,
        ty: &Type,
        value: TokenStream,
        vocabulary: &Vocabulary,
        slot: &TokenStream,
    ) -> TokenStream {
        if let Some(target) = referent(ty) {
            return self.record(target, quote!(*#value), vocabulary, slot);
        }
        if let Some(function) = self.recording_function(ty, vocabulary) {
            return quote!(#function(&#value));
        }
        let runtime = self.runtime.clone();
        let (live, copier) = (local("__live"), local("__copier"));
        let probe = self.probe(ty, &live, vocabulary);
        let mut uses_others = vocabulary.nameable.names();
        let Some(Copiers { parameters, functions: copiers }) = &mut self.copiers else {
            return quote!({ let #live = &#value; #probe });
        };
        uses_others.retain(|name| !parameters.contains(name));
        if mentions(ty, &uses_others) {
            return quote!({ let #live = &#value; #probe });
        }

        // The probe sees only the bounds in scope, so `new()` runs it again under stronger ones.
        let binder = lifetimes::names([ty]);
        let pointer = quote!(for<#(#binder),*> fn(&#ty) -> #runtime::Value<'static>);
        let index = copiers.iter().position(|(other, _)| other == ty).unwrap_or_else(|| {
            copiers.push((ty.clone(), quote!(#runtime::runner::<#pointer>(|#live| #probe))));
            copiers.len() - 1
        });
        quote!({
            let #live = &#value;
            match #runtime::Slot::copier::<#pointer>(#slot, #index) {
                #runtime::Some(#copier) => #copier(#live),
                #runtime::None => #probe,
            }
        })
    }

    /// A function from `&ty`, unless the type is generic. All the mock's methods share it.
    fn recording_function(&mut self, ty: &Type, vocabulary: &Vocabulary) -> Option<TokenStream> {
        let runtime = self.runtime.clone();
        if let Some(name) = scalar_name(ty) {
            let function = Ident::new(&format!("record_{name}"), Span::call_site());
            return Some(quote!(#runtime::#function));
        }
        if is_plain(ty) {
            return Some(quote!(#runtime::record_plain));
        }
        if vocabulary.is_generic(ty) {
            return None;
        }
        if let Some((_, function)) = self.recorders.iter().find(|(other, _)| other == ty) {
            return Some(quote!(#function));
        }
        let (function, live, binder) = (self.helper_name("Record"), local("__live"), lifetimes::names([ty]));
        let probe = self.probe(ty, &live, vocabulary);
        self.private.extend(quote!(fn #function<#(#binder),*>(#live: &#ty) -> #runtime::Value<'static> { #probe }));
        self.recorders.push((ty.clone(), function.clone()));
        Some(quote!(#function))
    }

    fn probe(&self, ty: &Type, live: &Ident, vocabulary: &Vocabulary) -> TokenStream {
        let runtime = &self.runtime;
        let Some(owned) = owned(ty, vocabulary) else {
            if !any_part(ty, &|part| matches!(part, Type::TraitObject(_))) {
                return self.record_text(quote!(*#live));
            }
            let ty = lifetimes::replaced(ty, |position| (!position.in_signature).then(|| lifetimes::named("'_")));
            return quote!(#runtime::Printable::<fn(&()) -> *const &(#ty)>::IT.keep(#live).record(#live));
        };
        let is_surely_static = owned.is_same && vocabulary.is_generic(ty) && vocabulary.hides_nothing(ty);
        let (plan, owned) = (if is_surely_static { quote!(#runtime::Dynamic) } else { owned.plan }, owned.ty);
        quote!(#runtime::keep::<#plan, _, fn(&()) -> *const #owned>(#live).record(#live))
    }

    /// Records the `Debug` text of the place `value`, or else its type.
    pub(super) fn record_text(&self, value: TokenStream) -> TokenStream {
        let runtime = &self.runtime;
        quote!(#runtime::keep::<(), _, ()>(&#value).record(&#value))
    }

    /// The runtime's `Results` for a result that is neither generic nor visibly borrowed.
    pub(super) fn results(&mut self, ty: &Type, vocabulary: &Vocabulary) -> Option<TokenStream> {
        if is_built_in(ty) {
            return Some(quote!(()));
        }
        if let Some((_, function)) = self.kits.iter().find(|(other, _)| other == ty) {
            return Some(quote!(#function(&())));
        }
        let (record, function) = (self.recording_function(ty, vocabulary)?, self.helper_name("Results"));
        let (runtime, forever) = (&self.runtime, vocabulary.forever(ty));
        let default = default_writer(runtime, &forever);
        // The parameter is there for elision, in case the type hides a lifetime.
        self.private.extend(quote! {
            fn #function(_: &()) -> #runtime::Kit<#forever, #ty> {
                #runtime::Kit { record: #record, shorten: #runtime::identity, default: #default }
            }
        });
        self.kits.push((ty.clone(), function.clone()));
        Some(quote!(#function(&())))
    }
}

/// What answers for a lenient mock, for a result whose stubs give `stubbed`.
pub(super) fn default_writer(runtime: &Runtime, stubbed: &Type) -> TokenStream {
    quote!(#runtime::Defaults::<#stubbed>::IT.writer())
}
