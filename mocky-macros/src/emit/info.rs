//! The runtime's `Info`: the names that failures and timelines print. Its text is built nowhere else.

use proc_macro2::TokenStream;
use quote::quote;

use crate::model::method::Method;
use crate::model::receiver::Receiver;
use crate::model::runtime::Runtime;
use crate::syntax::names::{source_text, unraw};

/// What a list of recorders belongs to.
#[derive(Clone, Copy)]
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
    methods: impl IntoIterator<Item = &'m Method>,
) -> TokenStream {
    let methods = methods.into_iter().map(|method| match kind {
        DoubleKind::Mock if method.receiver == Receiver::None => format!("::{}", summary(method)),
        DoubleKind::Mock | DoubleKind::SpiedFunction => summary(method),
        DoubleKind::Function => parameters_and_result(method),
    });
    quote!(#runtime::Info { name: #owner, methods: &[#(#methods),*], file: ::core::file!(), line: ::core::line!() })
}

/// `find(id, key) -> User`. Generated docs show it too.
pub(super) fn summary(method: &Method) -> String {
    format!("{}{}", method.field, parameters_and_result(method))
}

fn parameters_and_result(method: &Method) -> String {
    let names: Vec<_> = method.view.params.iter().map(|param| unraw(&param.name)).collect();
    format!("({}) -> {}", names.join(", "), source_text(&method.written_output))
}
