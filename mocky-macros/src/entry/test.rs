//! `#[mocky::checked]` and `#[mocky::isolated]`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Item, ItemFn};

use super::item::{attribute, keyword, with_item};
use crate::model::runtime::Runtime;
use crate::parse::errors::Errors;
use crate::parse::options::{TestOptions, options};
use crate::syntax::guess;

#[derive(Clone, Copy)]
pub enum Kind {
    Checked,
    Isolated,
}

pub fn expand(kind: Kind, arguments: TokenStream, input: TokenStream) -> TokenStream {
    with_item(input, |item, input| {
        let mut errors = Errors::default();
        let runtime = Runtime::new(options::<TestOptions>(arguments.clone(), &mut errors).root);
        let name = match kind {
            Kind::Checked => quote!(checked),
            Kind::Isolated => quote!(isolated),
        };
        match item {
            Item::Fn(test) if test.sig.asyncness.is_none() && test.sig.inputs.is_empty() && test.sig.generics.params.is_empty() => {
                let test = wrapped(kind, test, &runtime);
                return quote!(#errors #test);
            }
            // A test attribute such as `tokio::test` makes a plain function of it, so we go after that.
            Item::Fn(mut test) => match test.attrs.iter().rposition(guess::is_test_attribute) {
                Some(last) if !guess::is_builtin_test(&test.attrs[last]) => {
                    test.attrs.splice(last + 1..last + 1, attribute(&runtime, name, &arguments));
                    return quote!(#test);
                }
                _ => errors.at(&test.sig, format!("`#[mocky::{name}]` needs a test with no parameters; for an async one, add your runtime's attribute, such as `#[tokio::test]`")),
            },
            other => errors.at(keyword(&other), format!("`#[mocky::{name}]` goes on a test function: move it to each test")),
        }
        quote!(#errors #input)
    })
}

fn wrapped(kind: Kind, test: ItemFn, runtime: &Runtime) -> TokenStream {
    let ItemFn { attrs, vis, sig, block, .. } = &test;
    let (inner, outer): (Vec<_>, Vec<_>) =
        attrs.iter().partition(|attribute| matches!(attribute.style, syn::AttrStyle::Inner(_)));
    let (name, output) = (&sig.ident, &sig.output);
    let (output, run) = match kind {
        Kind::Checked => (quote!(#output), quote!(#runtime::checked(#name))),
        Kind::Isolated => {
            let (path, should_panic) =
                (format!("::{name}"), attrs.iter().any(|attribute| guess::is_attribute(attribute, "should_panic")));
            (quote!(), quote!(#runtime::isolated(::core::concat!(::core::module_path!(), #path), #should_panic, #name)))
        }
    };
    quote!(#(#outer)* #vis fn #name() #output { #(#inner)* #sig #block #run })
}
