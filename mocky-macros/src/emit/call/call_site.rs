//! The place that a call is made from.

use proc_macro2::TokenStream;
use quote::quote;

use crate::model::runtime::Runtime;

/// What differs between the places a call is made from: a mock, a wrapper, a spied function, a lone recorder.
#[derive(Default)]
pub struct CallSite {
    /// A `&Slot`.
    pub slot: TokenStream,
    /// The `Recorder`, where the runtime may run the whole call.
    pub recorder: Option<TokenStream>,
    /// `self`, as the method has it. The expressions below have it in the variable `locals::this`.
    pub receiver: Option<TokenStream>,
    /// The mock's `&Handle`, borrowed for as long as `self` is.
    pub handle: Option<TokenStream>,
    pub handle_mut: Option<TokenStream>,
    pub original: Option<Original>,
    /// Whether the method's obvious answer can be given here.
    pub has_obvious: bool,
    /// Why the call can only go to the original.
    pub watch_only: Option<&'static str>,
    /// Parameters, by position, that must not be touched; the position after the last is the result.
    pub unseen: Vec<usize>,
    /// The `Instantiation` of a generic method's type arguments.
    pub key: Option<TokenStream>,
    /// A reference to a spied method's receiver. Here `locals::this` is a reference to `self`.
    pub pointee: Option<TokenStream>,
    /// A spy's `Cx`.
    pub cx: Option<TokenStream>,
}

/// The real code that answers a call when no stub does.
pub struct Original {
    /// The call, on the variables of `locals::this` and `locals::argument`.
    pub expression: TokenStream,
    /// The receiver, in terms of `self`, and the function, where the runtime can make the call.
    pub receiver_and_function: Option<(TokenStream, TokenStream)>,
    pub kind: OriginalKind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum OriginalKind {
    /// A provided method or a wrapped object's.
    Other,
    /// The spied function, called again.
    Reentered,
    /// The spied body, which the expression jumps to with the call.
    InPlace,
}

/// An `Option` expression.
pub fn optional(runtime: &Runtime, value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(|| quote!(#runtime::None), |value| quote!(#runtime::Some(#value)))
}
