//! The body of a call: record the arguments, find the route, get the result, record that.
//!
//! Most methods need only one expression, which leaves all of that to the runtime:
//!
//! ```text
//! fn get(&self, key: &str) -> Option<String> { self.get.__call1([], key, ()) }
//! ```
//!
//! The others have the steps written out, since only generated code can name their types:
//!
//! ```text
//! let mut call = slot.begin(origin, &[/* each argument, as the log's value */]);
//! let result = match call.route(/* run a predicate */, fallback) {
//!     Route::Closure => /* run the answer */,
//!     Route::Original => /* call the provided, wrapped or spied code */,
//!     _ => call.value(..),
//! };
//! call.finish(/* the result, as the log's value */);
//! result
//! ```

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::Type;

use super::argument::viewed;
use super::call_site::CallSite;
use super::closures::Closures;
use super::dispatch::Dispatch;
use super::emitter::Emitter;
use super::locals::{argument, arguments, call, result};
use super::signature::{RecorderTypes, is_simple};
use crate::model::method::{Obvious, View};
use crate::model::output::Shape;
use crate::model::owned::referent;
use crate::model::param::{ArgumentForm, Param};
use crate::syntax::guess;
use crate::syntax::names::{local, source_text};

impl Emitter {
    /// The statements of a call. For an async method, the last is an `async` block.
    pub(super) fn dispatch(&mut self, recorder: &RecorderTypes<'_>, mut site: CallSite) -> (TokenStream, TokenStream) {
        let (runtime, method) = (self.runtime.clone(), recorder.method);
        if site.original.is_some() && !method.most_specific().output.shape.can_join() {
            site.watch_only = Some("only the original can make its `impl Trait` result");
        }
        if let Some(body) = self.run_by_runtime(recorder, &site) {
            return (TokenStream::new(), body);
        }
        let (slot, params) = (local("__slot"), method.most_specific().params.iter().enumerate());
        let dispatch = Dispatch {
            runtime: &runtime,
            recorder,
            values: params
                .map(|(position, param)| self.value(position, param, method.most_specific(), &site, &quote!(#slot)))
                .collect(),
            recorded_result: self.recorded_result(recorder, &site),
            site,
        };
        match &method.asynchrony {
            Some(asynchrony) => dispatch.future(asynchrony),
            None => dispatch.blocking(),
        }
    }

    /// One expression that leaves the call to the runtime, which takes the compiler a fraction of the time.
    fn run_by_runtime(&mut self, recorder: &RecorderTypes<'_>, site: &CallSite) -> Option<TokenStream> {
        let (method, view) = (recorder.method, &recorder.method.view);
        let is_ordinary = method.asynchrony.is_none()
            && method.obvious.is_none()
            && site.watch_only.is_none()
            && matches!(recorder.views.as_slice(), [only] if matches!(only.closures, Closures::Inferred(_)))
            && view.params.iter().all(|param| matches!(param.form, ArgumentForm::Direct))
            && !view.params.iter().any(|param| !param.is_built_in && borrows_text(&param.answer_ty))
            && is_simple(&view.output.shape)
            && site.unseen.is_empty()
            && site.original.as_ref().is_none_or(|original| original.receiver_and_function.is_some());
        let target = site.recorder.as_ref().filter(|_| is_ordinary)?;
        let results = self.results(&view.output.ty, &view.scope)?;
        let given = view.params.iter().enumerate().filter(|(_, param)| !param.is_built_in);
        let given: Vec<_> =
            given.map(|(position, param)| self.value(position, param, view, site, &site.slot)).collect();
        let arguments = arguments(method);
        let name = |stem: &str| Ident::new(&format!("{stem}{}", view.params.len()), Span::call_site());
        Some(match site.original.as_ref().and_then(|original| original.receiver_and_function.as_ref()) {
            Some((receiver, function)) => {
                let name = name("__call_or");
                quote!(#target.#name([#(#given),*], #receiver, #(#arguments,)* #results, #function))
            }
            None => {
                let name = name("__call");
                quote!(#target.#name([#(#given),*], #(#arguments,)* #results))
            }
        })
    }

    /// An argument as the log's value.
    fn value(
        &mut self,
        position: usize,
        param: &Param,
        view: &View,
        site: &CallSite,
        slot: &TokenStream,
    ) -> TokenStream {
        let (runtime, real) = (self.runtime.clone(), argument(position));
        match &param.form {
            _ if param.is_skipped => quote!(#runtime::Value::skipped()),
            _ if site.unseen.contains(&position) => quote!(#runtime::Value::unseen("Self")),
            ArgumentForm::Boxed(_) => {
                let name = source_text(&param.ty);
                quote!(#runtime::Value::unseen(#name))
            }
            ArgumentForm::Opaque => self.record_text(quote!(#real)),
            _ => {
                let value = viewed(&runtime, param, &quote!(#real)).unwrap_or_else(|| quote!(#real));
                self.record(&param.answer_ty, value, &view.scope, slot)
            }
        }
    }

    pub(super) fn recorded_result(&mut self, recorder: &RecorderTypes<'_>, site: &CallSite) -> TokenStream {
        let (runtime, method, view) = (self.runtime.clone(), recorder.method, recorder.method.most_specific());
        let (result, call, text) = (result(), call(), source_text(&method.written_output));
        let shape = &view.output.shape;
        // A copy of the receiver in its own log would never be freed.
        let is_untouchable = site.unseen.contains(&view.params.len()) || method.obvious == Some(Obvious::Receiver);
        if is_untouchable
            || shape.leaves().iter().any(|leaf| matches!(leaf, Shape::Impl { .. } | Shape::Never | Shape::Unanswerable))
        {
            quote!(#runtime::Value::unseen(#text))
        } else if shape.is_transparent() {
            self.record(&view.output.ty, quote!(#result), &view.scope, &quote!(#call.slot()))
        } else {
            self.record_text(quote!(#result))
        }
    }
}

impl Dispatch<'_> {
    fn blocking(&self) -> (TokenStream, TokenStream) {
        let (runtime, call) = (self.runtime, call());
        let original = self.site.original.as_ref().map(|original| self.real(original.expression.clone()));
        let value = match self.site.watch_only {
            Some(reason) => quote!({ #call.watch_only(#reason); #original }),
            None => {
                let test = self.test(&|position| {
                    let real = argument(position);
                    quote!(#real)
                });
                let (fallback, arms, value, original) =
                    (self.fallback(), self.live_arms(), self.value_branch(), original.into_iter());
                quote!(match #call.route(#test, #fallback) { #arms #(#runtime::Route::Original => #original,)* _ => #value })
            }
        };
        let finish = self.finish(value);
        (self.prelude(quote!(begin)), quote!({ #finish }))
    }
}

/// Whether the log's value would still borrow the argument when that is passed on.
fn borrows_text(ty: &Type) -> bool {
    std::iter::successors(Some(ty), |ty| referent(ty))
        .last()
        .and_then(guess::scalar_name)
        .is_some_and(|name| name == "str")
}
