//! A lone recorder.

use proc_macro2::TokenStream;
use quote::quote;

use super::closures::Host;
use super::dispatch::Site;
use super::future::spelled;
use super::method::{arguments, impl_signature};
use super::{Emitter, local};
use crate::model::Runtime;
use crate::model::method::{Method, typed_inputs};

pub fn function(method: &Method, runtime: &Runtime) -> TokenStream {
    let mut emitter = Emitter::new(runtime, "Function", syn::Visibility::Inherited);
    let recorder = emitter.recorder(method, &Host { this: quote!(()), spy: None });
    let (own, handle, signature) = (local("__recorder"), local("__handle"), &recorder.general().signature);
    let site = Site { slot: quote!(&#own.__slot), recorder: Some(quote!(#own)), ..Site::default() };
    let (statements, mut value) = emitter.dispatch(&recorder, site);
    if let Some(asynchrony) = &method.asynchrony {
        value = spelled(runtime, asynchrony.spelling, value);
    }

    let syn::Signature { generics, inputs, output, .. } = impl_signature(&method.signature);
    let (lifetimes, types) = (&generics.params, typed_inputs(&method.signature).map(|input| &input.ty));
    let arguments: Vec<_> = arguments(method).collect();
    let description = method.description(false);
    let info = emitter.info("", description.find('(').map(|start| description[start..].to_owned()).into_iter());
    let (Emitter { types: helpers, private, .. }, allowances) = (emitter, runtime.allowances());
    let function = local("__function");
    quote! {{ #allowances let #function = {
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
