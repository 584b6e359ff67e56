//! The body of a method whose adapter the runtime derives. The compiler takes a fraction of the time over it.
//!
//! Each argument comes with the functions that need its type, and so does the result. `()` stands for plain data.
//!
//! ```text
//! fn get(&self, key: &str) -> Option<String> { call(&self.get, ((key, ()),), ()) }
//! fn load(&self, key: &str) -> impl Future<Output = u8> { future(&self.load, Free(((key, ()),)), ()) }
//! ```

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::call_site::CallSite;
use super::future::carried;
use crate::emit::emitter::Emitter;
use crate::emit::locals::arguments;
use crate::emit::recorder::closures::Closures;
use crate::emit::recorder::signature::{RecorderTypes, is_simple};
use crate::model::arguments::param::ArgumentForm;
use crate::model::results::asynchrony::{Asynchrony, Captures};

impl Emitter {
    /// The result, or for an async method a future of it. `None` if the signature is not a common one.
    pub fn common_call(&mut self, recorder: &RecorderTypes<'_>, site: &CallSite) -> Option<TokenStream> {
        self.entry_call(if recorder.method.asynchrony.is_some() { "future" } else { "call" }, recorder, site)
    }

    /// The same for a method of `async_trait`, with the future in its box.
    pub fn boxed_call(&mut self, recorder: &RecorderTypes<'_>, site: &CallSite) -> Option<TokenStream> {
        recorder.method.asynchrony.as_ref().filter(|asynchrony| asynchrony.is_lazy_send_box())?;
        self.entry_call("boxed", recorder, site)
    }

    /// Calls the runtime's function whose name starts with `stem`.
    fn entry_call(&mut self, stem: &str, recorder: &RecorderTypes<'_>, site: &CallSite) -> Option<TokenStream> {
        let method = recorder.method;
        let view = &recorder.method.view;
        let target = site.recorder.as_ref().filter(|_| is_common(recorder, site))?;
        let results = self.results(&view.output.ty, &view.scope)?;
        let functions = view.params.iter().map(|param| self.argument_functions(param, &view.scope));
        let functions = functions.collect::<Option<Vec<_>>>()?;
        let runtime = &self.runtime;
        let arguments = arguments(method);
        let mut arguments = quote!((#((#arguments, #functions),)*));
        if let Some(asynchrony) = &method.asynchrony {
            arguments = carried(runtime, method, asynchrony, arguments);
        }
        let original = site.original.as_ref().and_then(|original| original.receiver_and_function.as_ref());
        let name = format_ident!("{stem}{}", if original.is_some() { "_or" } else { "" });
        let original = original.map(|(receiver, function)| quote!(#receiver, #function));
        Some(quote!(#runtime::#name(&#target, #arguments, #results, #original)))
    }
}

fn is_common(recorder: &RecorderTypes<'_>, site: &CallSite) -> bool {
    let method = recorder.method;
    let view = &recorder.method.view;
    // An original that is not written as an `async fn` may work at the call.
    let is_plain_future = |asynchrony: &Asynchrony| {
        matches!(asynchrony.captures, Captures::All)
            && method.holds_arguments()
            && (asynchrony.is_lazy || site.original.is_none())
    };
    method.asynchrony.as_ref().is_none_or(is_plain_future)
        && method.obvious.is_none()
        && site.watch_only.is_none()
        && matches!(recorder.views.as_slice(), [only] if matches!(only.closures, Closures::Inferred(_)))
        && view.params.iter().all(|param| matches!(param.form, ArgumentForm::Direct))
        && is_simple(&view.output.form)
        && view.scope.result_predicates.is_empty()
        && site.unseen.is_empty()
        && site.original.as_ref().is_none_or(|original| original.receiver_and_function.is_some())
}
