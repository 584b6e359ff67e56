//! The procedural macros of `mocky`, which re-exports and documents them.
//!
//! Each flows one way: `entry` runs a parser from `parse`, which builds the `model`, which `emit` turns into tokens.
//! `syntax` has the helpers that they share, and `syntax::guess` every decision that rests on a name alone.

#![forbid(unsafe_code)]
#![allow(clippy::large_enum_variant, reason = "`syn` types are large, and the model holds a few at a time")]

mod emit;
mod entry;
#[cfg(test)]
mod expansions;
mod model;
mod parse;
#[cfg(test)]
mod random_signatures;
mod syntax;
#[cfg(test)]
mod unfinished_items;

use entry::test::Kind;
use proc_macro::TokenStream;

/// Implemented in `mocky-macros`.
#[proc_macro_attribute]
pub fn mocky(arguments: TokenStream, item: TokenStream) -> TokenStream {
    entry::mocky::expand(arguments.into(), item.into()).into()
}

/// Implemented in `mocky-macros`.
#[proc_macro_attribute]
pub fn spy(arguments: TokenStream, item: TokenStream) -> TokenStream {
    entry::spy::expand(arguments.into(), item.into()).into()
}

/// Implemented in `mocky-macros`.
#[proc_macro_attribute]
pub fn double(arguments: TokenStream, item: TokenStream) -> TokenStream {
    entry::double::expand(arguments.into(), item.into()).into()
}

/// Implemented in `mocky-macros`.
#[proc_macro_attribute]
pub fn checked(arguments: TokenStream, item: TokenStream) -> TokenStream {
    entry::test::expand(Kind::Checked, arguments.into(), item.into()).into()
}

/// Implemented in `mocky-macros`.
#[proc_macro_attribute]
pub fn isolated(arguments: TokenStream, item: TokenStream) -> TokenStream {
    entry::test::expand(Kind::Isolated, arguments.into(), item.into()).into()
}

/// Implemented in `mocky-macros`.
#[proc_macro]
pub fn mock(input: TokenStream) -> TokenStream {
    entry::mock::expand(input.into()).into()
}

/// Implemented in `mocky-macros`.
#[proc_macro]
pub fn function(input: TokenStream) -> TokenStream {
    entry::function::expand(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn extend(input: TokenStream) -> TokenStream {
    entry::extend::expand(input.into()).into()
}
