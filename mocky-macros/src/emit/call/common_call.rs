//! A body that is one expression, and leaves the call to the runtime. The compiler takes a fraction of the time over it.
//!
//! ```text
//! fn get(&self, key: &str) -> Option<String> { call1(&self.get, key, (), ()) }
//! fn load(&self, key: &str) -> impl Future<Output = u8> { future1(&self.load, Free((key,)), (), ()) }
//! ```

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::call_site::CallSite;
use crate::emit::emitter::Emitter;
use crate::emit::locals::arguments;
use crate::emit::recorder::closures::Closures;
use crate::emit::recorder::signature::{RecorderTypes, is_simple};
use crate::model::arguments::param::ArgumentForm;
use crate::model::arguments::transfer::Transfer;
use crate::model::results::asynchrony::{Asynchrony, Captures};
use crate::syntax::names::local;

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
        let (method, view) = (recorder.method, &recorder.method.view);
        let target = site.recorder.as_ref().filter(|_| is_common(recorder, site))?;
        let results = self.results(&view.output.ty, &view.scope)?;
        let functions = view.params.iter().map(|param| self.argument_functions(param, &view.scope));
        let (functions, arguments) = (functions.collect::<Option<Vec<_>>>()?, arguments(method));
        let runtime = &self.runtime;
        let inputs = match &method.asynchrony {
            None => quote!(#(#arguments, #functions,)*),
            Some(asynchrony) => {
                let (tuple, all) = (quote!((#(#arguments,)*)), local("__arguments"));
                let carrier = match asynchrony.is_send && method.transfers(asynchrony).contains(&Transfer::Carried) {
                    true => quote!({ let #all = #tuple; #runtime::carry(&#all).load(#all) }),
                    false => quote!(#runtime::Free(#tuple)),
                };
                quote!(#carrier, #(#functions,)*)
            }
        };
        let name = |suffix: &str| Ident::new(&format!("{stem}{suffix}{}", view.params.len()), Span::call_site());
        Some(match site.original.as_ref().and_then(|original| original.receiver_and_function.as_ref()) {
            Some((receiver, function)) => {
                let name = name("_or");
                quote!(#runtime::#name(&#target, #receiver, #inputs #results, #function))
            }
            None => {
                let name = name("");
                quote!(#runtime::#name(&#target, #inputs #results))
            }
        })
    }
}

fn is_common(recorder: &RecorderTypes<'_>, site: &CallSite) -> bool {
    let (method, view) = (recorder.method, &recorder.method.view);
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
        && site.unseen.is_empty()
        && site.original.as_ref().is_none_or(|original| original.receiver_and_function.is_some())
}
