//! A lone recorder.

use proc_macro2::TokenStream;
use quote::quote;

use super::call::call_site::CallSite;
use super::call::future::wrap_future;
use super::call::method::impl_signature;
use super::emitter::Emitter;
use super::locals::arguments;
use super::recorder::closures::RecorderHost;
use super::recorder::info::{DoubleKind, info};
use crate::model::method::Method;
use crate::model::runtime::Runtime;
use crate::syntax::names::local;
use crate::syntax::signature::typed_inputs;

pub fn function(method: &Method, runtime: &Runtime) -> TokenStream {
    let mut emitter = Emitter::new(runtime, "Function", syn::Visibility::Inherited);
    let recorder = emitter.recorder(method, &RecorderHost { this: quote!(()), spy: None });
    let own = local("__recorder");
    let handle = local("__handle");
    let signature = &recorder.general().signature;
    let site = CallSite { slot: quote!(&#own.__slot), recorder: Some(quote!(#own)), ..CallSite::default() };
    let (statements, mut value) = emitter.dispatch(&recorder, site);
    if let Some(asynchrony) = &method.asynchrony {
        value = wrap_future(runtime, asynchrony.kind, value);
    }

    let syn::Signature { generics, inputs, output, .. } = impl_signature(&method.signature);
    let lifetimes = &generics.params;
    let types = typed_inputs(&method.signature).map(|input| &input.ty);
    let arguments: Vec<_> = arguments(method).collect();
    let info = info(runtime, DoubleKind::Function, "", false, [method]);
    let Emitter { types: helpers, private, .. } = emitter;
    let allowed_lints = runtime.allowed_lints();
    let function = local("__function");
    quote! {{ #allowed_lints let #function = {
        #helpers
        #private
        // An alias, since a lifetime in the type would take part in the result's elision.
        type __MockyRecorder = #runtime::Recorder<#signature>;
        fn __Mocky_call #generics(#own: __MockyRecorder, #inputs) #output {
            #statements
            #value
        }
        fn __Mocky_closure(#own: __MockyRecorder, #handle: #runtime::Handle)
            -> impl (for<#lifetimes> #runtime::Fn(#(#types),*) #output) + #runtime::Clone + #runtime::Send + #runtime::Sync + 'static
        {
            move |#(#arguments),*| {
                let _owned = &#handle;
                __Mocky_call(#runtime::Clone::clone(&#own), #(#arguments),*)
            }
        }
        static __MOCKY_INFO: #runtime::Info = #info;
        #runtime::Function::__new(#runtime::Handle::new(&__MOCKY_INFO), __Mocky_closure)
    }; #function }}
}
