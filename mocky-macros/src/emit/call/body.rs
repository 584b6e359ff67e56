//! The body of a call: record the arguments, find the route, get the result, record that.
//!
//! Most methods leave that to the runtime, by a [common call](super::common_call). The others have the steps written
//! out, since only generated code can name their types:
//!
//! ```text
//! let mut call = slot.begin(origin, &[/* each argument, as the log's value */]);
//! let result = match call.route(/* the live arguments, for matchers and predicates */, fallback) {
//!     Route::Closure => /* run the answer */,
//!     Route::Original => /* call the provided, wrapped or spied code */,
//!     _ => call.value(..),
//! };
//! call.finish(/* the result, as the log's value */);
//! result
//! ```

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Type;

use super::call_site::CallSite;
use super::dispatch::Dispatch;
use crate::emit::emitter::Emitter;
use crate::emit::locals::{argument, call, result};
use crate::emit::recorder::instantiation::infer_anonymous;
use crate::emit::recorder::signature::RecorderTypes;
use crate::emit::values::argument::{serialize_probe, target_of, viewed};
use crate::emit::values::recording::LiveView;
use crate::model::arguments::owned::referent;
use crate::model::arguments::param::{ArgumentForm, Param};
use crate::model::method::{Method, Obvious, View};
use crate::model::results::output::OutputForm;
use crate::syntax::guess;
use crate::syntax::names::{local, source_text};

impl Emitter {
    /// The statements of a call. For an async method, the last is a future.
    pub fn dispatch(&mut self, recorder: &RecorderTypes<'_>, mut site: CallSite) -> (TokenStream, TokenStream) {
        let (runtime, method) = (self.runtime.clone(), recorder.method);
        if site.original.is_some() && !method.most_specific().output.form.can_join() {
            site.watch_only = Some("only the original can make its `impl Trait` result");
        }
        if let Some(body) = self.common_call(recorder, &site) {
            return (TokenStream::new(), body);
        }
        let view = method.most_specific();
        let params = || view.params.iter().enumerate();
        let dispatch = Dispatch {
            runtime: &runtime,
            recorder,
            values: params().map(|(position, param)| self.value(position, param, method, &site)).collect(),
            live_views: params().map(|(position, param)| live_view(position, param, view, &site)).collect(),
            recorded_result: self.recorded_result(recorder, &site),
            site,
        };
        let (statements, value) = match &method.asynchrony {
            Some(asynchrony) => dispatch.future(asynchrony),
            None => dispatch.blocking(),
        };
        let anonymous = method.anonymous_names();
        (infer_anonymous(statements, &anonymous), infer_anonymous(value, &anonymous))
    }

    /// An argument as the log's value. Unless that is free, the recorder is asked first whether it wants one.
    fn value(&mut self, position: usize, param: &Param, method: &Method, site: &CallSite) -> TokenStream {
        let view = method.most_specific();
        let (runtime, real, slot) = (self.runtime.clone(), argument(position).into_token_stream(), local("__slot"));
        let type_name = source_text(&param.ty);
        let value = match (&param.form, viewed(&runtime, param, &real)) {
            _ if param.is_skipped => return quote!(#runtime::Value::skipped()),
            _ if site.unseen.contains(&position) => return quote!(#runtime::Value::unseen("Self")),
            (ArgumentForm::Boxed(_), _) => return quote!(#runtime::Value::unseen(#type_name)),
            (ArgumentForm::Opaque, _) => self.record_text(real.clone()),
            (_, Some(converted)) => {
                let value = self.record(&param.answer_ty, converted, &view.scope, &quote!(#slot));
                quote!(#runtime::Value::converted(#type_name, &|| #runtime::Value::detached(&#value)))
            }
            (_, None) if is_free(&param.answer_ty) => {
                return self.record(&param.answer_ty, real, &view.scope, &quote!(#slot));
            }
            (_, None) => self.record(&param.answer_ty, real.clone(), &view.scope, &quote!(#slot)),
        };
        let value = match serialize_probe(method, position) {
            Some(probe) => {
                let is_opaque = param.form.is_opaque();
                quote!(#runtime::Opaque::__record(#value, #probe, #is_opaque))
            }
            None => value,
        };
        let live = live_view(position, param, view, site).map_or_else(|| quote!(#runtime::None), |live| live.at(&real));
        quote!(if #slot.wants(#position, #live) { #value } else { #runtime::Value::Withheld })
    }

    pub fn recorded_result(&mut self, recorder: &RecorderTypes<'_>, site: &CallSite) -> TokenStream {
        let (runtime, method, view) = (self.runtime.clone(), recorder.method, recorder.method.most_specific());
        let (result, call, text) = (result(), call(), source_text(&method.written_output));
        let form = &view.output.form;
        // A copy of the receiver in its own log would never be freed.
        let is_untouchable = site.unseen.contains(&view.params.len()) || method.obvious == Some(Obvious::Receiver);
        let has_no_value =
            |leaf: &&OutputForm| matches!(leaf, OutputForm::Impl { .. } | OutputForm::Never | OutputForm::Unanswerable);
        if is_untouchable || form.leaves().iter().any(has_no_value) {
            return quote!(#runtime::Value::unseen(#text));
        }
        let value = match form.is_transparent() {
            true => self.record(&view.output.ty, quote!(#result), &view.scope, &quote!(#call.slot())),
            false => self.record_text(quote!(#result)),
        };
        if is_free(&view.output.ty) {
            return value;
        }
        if method.obvious == Some(Obvious::OwnedReceiver) && site.original.is_none() {
            return quote! {
                if !#call.is_stubbed() { #runtime::Value::unseen(#text) }
                else if #call.wants_result() { #value } else { #runtime::Value::Withheld }
            };
        }
        quote!(if #call.wants_result() { #value } else { #runtime::Value::Withheld })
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

/// Whether it is a scalar or text, which the log takes without running or copying anything.
fn is_free(ty: &Type) -> bool {
    std::iter::successors(Some(ty), |ty| referent(ty)).last().and_then(guess::scalar_name).is_some()
}

/// `None` for an argument that matchers cannot, or must not, see as it is.
fn live_view(position: usize, param: &Param, view: &View, site: &CallSite) -> Option<LiveView> {
    if param.is_skipped || site.unseen.contains(&position) {
        return None;
    }
    let live = LiveView::of(&param.answer_ty, &view.scope)?;
    match param.form {
        ArgumentForm::Direct | ArgumentForm::Into { is_cloned: false } => Some(live),
        ArgumentForm::AsRef { is_owned: false, .. } => {
            Some(live.through_as_ref(&view.scope.runtime, &target_of(param)))
        }
        _ => None,
    }
}
