//! Functions that have no body here, given one that forwards, so that a spy has somewhere to go.

use proc_macro2::TokenStream;
use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{Attribute, ForeignItemFn, ItemForeignMod, Pat, Safety, Signature, Visibility};

use super::input::marks::Strip;
use crate::syntax::bounds::{is_lifetime, name_of};
use crate::syntax::guess;
use crate::syntax::names::local;
use crate::syntax::search::count_uses;
use crate::syntax::signature::typed_inputs_mut;

/// Names every parameter, and gives the arguments that pass them on.
fn arguments(signature: &mut Signature) -> Vec<TokenStream> {
    let inputs = typed_inputs_mut(signature);
    let argument = |(position, input): (usize, &mut syn::PatType)| {
        let name = match &*input.pat {
            Pat::Ident(own) => own.ident.clone(),
            _ => local(&format!("arg{position}")),
        };
        *input.pat = Pat::Verbatim(quote!(#name));
        quote!(#name)
    };
    inputs.enumerate().map(argument).collect()
}

/// A function that calls its namesake in `module`.
pub fn wrapping(
    attributes: &[Attribute],
    visibility: &Visibility,
    mut signature: Signature,
    module: &TokenStream,
) -> TokenStream {
    let arguments = arguments(&mut signature);
    // A type that only the result has is inferred, but a const or a type that nothing has is not.
    let output = &signature.output;
    let is_inferred = |name: &proc_macro2::Ident| {
        count_uses(std::slice::from_ref(name), |uses| {
            signature.inputs.iter().for_each(|input| syn::visit::Visit::visit_fn_arg(uses, input));
            syn::visit::Visit::visit_return_type(uses, output);
        }) > 0
    };
    let named = signature.generics.params.iter().filter(|parameter| !is_lifetime(parameter));
    let names: Vec<_> = named.map(name_of).collect();
    let turbofish = (!names.iter().all(|name| is_inferred(name))).then(|| quote!(::<#(#names),*>));
    let name = &signature.ident;
    let mut call = quote!(#module::#name #turbofish(#(#arguments),*));
    if matches!(signature.safety, Safety::Unsafe(_)) {
        call = quote!(unsafe { #call });
    }
    let awaited = signature.asyncness.map(|_| quote!(.await));
    quote!(#(#attributes)* #[allow(dead_code, missing_docs, clippy::pedantic)] #visibility #signature { #call #awaited })
}

/// A function that calls one from an extern block. It has Rust's ABI, since a failure could not unwind through C's.
pub fn calling(function: &ForeignItemFn, block: &ItemForeignMod) -> TokenStream {
    let (linking, others): (Vec<_>, Vec<_>) =
        function.attrs.iter().partition(|attribute| guess::is_link_attribute(attribute));
    let mut declared = function.sig.clone();
    let mut signature = function.sig.clone();
    Strip::default().visit_signature_mut(&mut declared);
    signature.safety =
        if matches!(signature.safety, Safety::Safe(_)) { Safety::Default } else { Safety::Unsafe(Default::default()) };

    let name = &declared.ident;
    let arguments = arguments(&mut signature);
    let visibility = &function.vis;
    let ItemForeignMod { attrs, unsafety, abi, .. } = block;
    let attrs = attrs
        .iter()
        .filter(|attribute| matches!(attribute.style, syn::AttrStyle::Outer) && !attribute.path().is_ident("doc"));
    // A parameter may have the function's name.
    let renamed: Vec<_> = (0..arguments.len()).map(|position| local(&format!("passed{position}"))).collect();
    quote! {
        #(#others)* #[allow(non_snake_case, unused_unsafe, clippy::missing_safety_doc, clippy::pedantic)]
        #visibility #signature {
            #(let #renamed = #arguments;)*
            {
                #(#attrs)* #unsafety #abi { #(#linking)* #declared; }
                unsafe { #name(#(#renamed),*) }
            }
        }
    }
}
