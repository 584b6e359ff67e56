//! The variables that the pieces of a generated body share. Their hygiene hides them from users' code.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::model::method::Method;
use crate::syntax::names::local;

/// The parameter at this position, whatever pattern the user wrote for it.
pub(super) fn argument(position: usize) -> Ident {
    local(&format!("__argument{position}"))
}

pub(super) fn arguments(method: &Method) -> impl Iterator<Item = TokenStream> {
    (0..method.view.params.len()).map(argument).map(|real| quote!(#real))
}

/// The runtime's call in progress.
pub(super) fn call() -> Ident {
    local("__call")
}

/// The value that the call is about to return.
pub(super) fn result() -> Ident {
    local("__result")
}

/// The stub's closure, which no other thread runs meanwhile.
pub(super) fn lease() -> Ident {
    local("__lease")
}

/// The receiver. The closures of an adapter cannot call it `self`.
pub(super) fn this() -> Ident {
    local("__this")
}

/// The real values of one type that an answer has as `Opaque`s.
pub(super) fn pool(position: usize) -> Ident {
    local(&format!("__pool{position}"))
}
