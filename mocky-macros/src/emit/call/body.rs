//! The body of a method, around its adapter.
//!
//! Most methods have a [common signature](super::common_call), whose adapter the runtime derives. For any other it is
//! written out, since only generated code can name its types:
//!
//! ```text
//! let call = begin(&self.name.__slot, None, Unstubbed::Fails, &self, (id,), ArgumentAdapter { .. });
//! call.answer(self, ResultAdapter { .. })
//! ```

use proc_macro2::TokenStream;
use quote::quote;

use super::call_site::{CallSite, OriginalKind};
use super::dispatch::Dispatch;
use crate::emit::emitter::Emitter;
use crate::emit::locals::{call, result};
use crate::emit::recorder::instantiation::infer_anonymous;
use crate::emit::recorder::signature::RecorderTypes;

impl Emitter {
    /// The statements of a call, and its last expression. For an async method, that is a future.
    pub fn dispatch(&mut self, recorder: &RecorderTypes<'_>, mut site: CallSite) -> (TokenStream, TokenStream) {
        let method = recorder.method;
        if site.original.is_some() && !method.most_specific().output.form.can_join() {
            site.watch_only = Some("only the original can make its `impl Trait` result");
        }
        if let Some(body) = self.common_call(recorder, &site) {
            return (TokenStream::new(), body);
        }
        let result = result();
        let dispatch = Dispatch {
            runtime: self.runtime.clone(),
            recorder,
            recorded_arguments: self.recorded_arguments(method, &site),
            recorded_result: self.recorded_result(recorder, &site, &quote!(*#result)),
            site,
        };
        let (statements, value) = match &method.asynchrony {
            Some(asynchrony) => dispatch.future(asynchrony),
            None => dispatch.blocking(),
        };
        let anonymous = method.anonymous_names();
        (infer_anonymous(statements, &anonymous), infer_anonymous(value, &anonymous))
    }
}

impl Dispatch<'_> {
    fn blocking(&self) -> (TokenStream, TokenStream) {
        let call = call();
        let this = self.receiver();
        let statements = self.begin(quote!(begin), &self.arguments(), &TokenStream::new());
        let answered = || {
            let adapter = self.result_adapter(&self.arguments(), &TokenStream::new());
            quote!(#call.answer(#this, #adapter))
        };
        let value = match self.original_in_frame() {
            None => self.checked_guess(answered()),
            Some(original) if self.site.watch_only.is_some() => original,
            Some(original) => {
                let answered = answered();
                quote!(if #call.is_for_original() #original else { #answered })
            }
        };
        (statements, value)
    }

    /// A block that takes the arguments back, calls the original and logs its result.
    fn original_in_frame(&self) -> Option<TokenStream> {
        let original = self.site.original.as_ref()?;
        if original.kind == OriginalKind::InPlace {
            return Some(self.jump_to_body(original));
        }
        let call = call();
        let result = result();
        let ty = self.result_type();
        let taken_back = self.taken_back();
        let real = self.real(original.expression.clone());
        let recorded = &self.recorded_result;
        Some(quote! {{
            #taken_back
            let #result: #ty = #real;
            { let #result = &#result; #call.finish(#recorded); }
            #result
        }})
    }
}
