//! `mock!`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Item, ItemMod, Meta};

use super::mocky::{emitted, reject_siblings, reject_trait_options};
use crate::emit::export::request;
use crate::model::items::mock::Mock;
use crate::model::runtime::Runtime;
use crate::parse::impls::{self, Header};
use crate::parse::input::conditions;
use crate::parse::input::errors::Errors;
use crate::parse::input::marks;
use crate::parse::input::options::{MockOptions, options};
use crate::parse::members::mock_doc;
use crate::parse::supertraits::extended;
use crate::parse::supertraits::extends;
use crate::parse::{declared, traits};
use crate::syntax::generics::FlatGenerics;

pub fn expand(input: TokenStream) -> TokenStream {
    with_descriptions(input, &[])
}

/// `descriptions` are what the macros of the traits in `extends` have said so far.
pub(super) fn with_descriptions(input: TokenStream, descriptions: &[TokenStream]) -> TokenStream {
    let mut errors = Errors::default();
    let Some((header, blocks)) = declared::items(input.clone(), &mut errors) else { return quote!(#errors) };
    let (marks, mut attributes): (Vec<_>, Vec<_>) = header.attrs.iter().cloned().partition(marks::is_mark);
    let arguments =
        marks.iter().filter_map(|mark| if let Meta::List(list) = &mark.meta { Some(&list.tokens) } else { None });
    let options: MockOptions = options(quote!(#(#arguments),*), &mut errors);
    reject_siblings(&options, &mut errors);
    if options.extends.is_empty() {
        reject_trait_options(&options, &mut errors);
    }
    let runtime = Runtime::new(options.root.clone());

    let content = Some((Default::default(), blocks.iter().cloned().map(Item::Impl).collect()));
    let vis = header.vis.clone();
    let ident = header.ident.clone();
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
        let root = runtime.root();
        let blocks = if let Item::Mod(ItemMod { content: Some((_, blocks)), .. }) = all { &blocks[..] } else { &[] };
        quote!(#root::mock! { #header #(#blocks)* })
    };
    if let Some(outcomes) = conditions::split(&mut all, again) {
        return quote!(#errors #outcomes);
    }

    // The impls are other items than the struct, and need its conditions too.
    let conditions: Vec<_> = attributes.extract_if(.., |attribute| attribute.path().is_ident("cfg")).collect();
    if !conditions.is_empty() {
        let root = runtime.root();
        let header = syn::ItemStruct { attrs: [marks, attributes].concat(), ..header };
        return quote!(#errors #(#conditions)* #root::mock! { #header #(#blocks)* });
    }
    if !attributes.iter().any(|attribute| attribute.path().is_ident("doc")) {
        attributes.push(mock_doc("the traits and impl blocks that `mock!` was given"));
    }
    let declared = Some(FlatGenerics::new(&header.generics));
    let listed = &options.extends;
    let subtrait = (!listed.is_empty()).then(|| extended::as_trait(&header).map_err(|error| errors.push(error)).ok());
    let header = Header { name: header.ident, visibility: header.vis, attributes, declared };
    let mock = match subtrait.flatten() {
        None => impls::mock(header, blocks, &runtime, &mut errors),
        Some(item) => {
            // The last round finds any errors again.
            if let Some(path) = extends::next_macro(listed, &item, descriptions.len()) {
                return request(&path, &TokenStream::new(), &input, descriptions, &runtime);
            }
            let (inherited, glob_imports) = extends::ancestors(listed, &item, descriptions, &runtime, &mut errors);
            let hierarchy = traits::given::hierarchy(item, inherited, &options, &mut errors);
            Mock { glob_imports, ..extended::mock(header, blocks, hierarchy, &runtime, &mut errors) }
        }
    };
    let mock = emitted(&Mock { is_strict: options.strict, ..mock }, &runtime, &mut errors);
    quote!(#mock #errors)
}
