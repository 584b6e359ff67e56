//! The runtime's `Info`: the names that failures and timelines print.

use proc_macro2::TokenStream;
use quote::quote;

use crate::model::method::Method;
use crate::model::receiver::Receiver;
use crate::model::runtime::Runtime;
use crate::syntax::names::{source_text, unraw};

/// What a list of recorders belongs to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum DoubleKind {
    Mock,
    SpiedFunction,
    /// The recorder of `function!`, which has no name.
    Function,
}

/// An expression of type `Info`. `owner` is the mock's name, or that of a spied method's type.
pub(super) fn info<'m>(
    runtime: &Runtime,
    kind: DoubleKind,
    owner: &str,
    is_strict: bool,
    methods: impl IntoIterator<Item = &'m Method>,
) -> TokenStream {
    let methods = methods.into_iter().map(|method| {
        let name = if kind == DoubleKind::Function { String::new() } else { method.field.to_string() };
        let is_static = kind == DoubleKind::Mock && method.receiver == Receiver::None;
        let (parameters, result) = (parameter_names(method), source_text(&method.written_output));
        quote!(#runtime::Method { name: #name, parameters: &[#(#parameters),*], result: #result, is_static: #is_static })
    });
    quote!(#runtime::Info { name: #owner, methods: &[#(#methods),*], file: ::core::file!(), line: ::core::line!(), strict: #is_strict })
}

fn parameter_names(method: &Method) -> Vec<String> {
    method.view.params.iter().map(|param| unraw(&param.name)).collect()
}
