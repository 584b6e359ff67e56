//! `mock!`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Item, ItemMod, Meta};

use super::mocky::{emitted, reject_trait_options};
use crate::model::mock::Mock;
use crate::model::runtime::Runtime;
use crate::parse::errors::Errors;
use crate::parse::impls::{self, Header};
use crate::parse::members::mock_doc;
use crate::parse::options::{MockOptions, options};
use crate::parse::{conditions, declared, marks};
use crate::syntax::generics::FlatGenerics;

pub fn expand(input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let Some((header, blocks)) = declared::items(input, &mut errors) else { return quote!(#errors) };
    let (marks, mut attributes): (Vec<_>, Vec<_>) = header.attrs.iter().cloned().partition(marks::is_mark);
    let arguments =
        marks.iter().filter_map(|mark| if let Meta::List(list) = &mark.meta { Some(&list.tokens) } else { None });
    let options: MockOptions = options(quote!(#(#arguments),*), &mut errors);
    reject_trait_options(&options, &mut errors);
    let runtime = Runtime::new(options.root.clone());

    let content = Some((Default::default(), blocks.iter().cloned().map(Item::Impl).collect()));
    let (vis, ident) = (header.vis.clone(), header.ident.clone());
    let mut all = Item::Mod(ItemMod {
        attrs: Vec::new(),
        vis,
        unsafety: None,
        mod_token: Default::default(),
        ident,
        content,
        semi: None,
    });
    let again = |all: &Item| {
        let (root, blocks) = (
            runtime.root(),
            if let Item::Mod(ItemMod { content: Some((_, blocks)), .. }) = all { &blocks[..] } else { &[] },
        );
        quote!(#root::mock! { #header #(#blocks)* })
    };
    if let Some(outcomes) = conditions::split(&mut all, again) {
        return quote!(#errors #outcomes);
    }

    // The impls are other items than the struct, and need its conditions too.
    let conditions: Vec<_> = attributes.extract_if(.., |attribute| attribute.path().is_ident("cfg")).collect();
    if !conditions.is_empty() {
        let (root, header) = (runtime.root(), syn::ItemStruct { attrs: [marks, attributes].concat(), ..header });
        return quote!(#errors #(#conditions)* #root::mock! { #header #(#blocks)* });
    }
    if !attributes.iter().any(|attribute| attribute.path().is_ident("doc")) {
        attributes.push(mock_doc("the impl blocks that `mock!` was given"));
    }
    let declared = Some(FlatGenerics::new(&header.generics));
    let mock = impls::mock(
        Header { name: header.ident, visibility: header.vis, attributes, declared },
        blocks,
        &runtime,
        &mut errors,
    );
    let mock = emitted(&Mock { is_strict: options.strict, ..mock }, &runtime, &mut errors);
    quote!(#mock #errors)
}
