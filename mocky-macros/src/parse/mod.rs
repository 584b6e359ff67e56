//! Reads users' items into the model. This is the only stage that reports errors.

pub mod conditions;
pub mod declared;
pub mod extends;
pub mod foreign;
pub mod function;
mod hoisted;
pub mod impls;
pub mod marks;
mod members;
pub mod options;
pub mod spied;
pub mod traits;
pub mod variant;

use proc_macro2::TokenStream;
use quote::ToTokens;

pub use members::mock_doc;

/// Parsing goes on after an error, so that the user's item and as much of its mock as possible still exist.
#[derive(Default)]
pub struct Errors {
    tokens: TokenStream,
    fatal: Option<TokenStream>,
}

impl Errors {
    pub fn at(&mut self, tokens: impl ToTokens, message: impl std::fmt::Display) {
        self.push(syn::Error::new_spanned(tokens, message));
    }

    /// An error after which the mock could not compile.
    pub fn fatal(&mut self, tokens: impl ToTokens, message: impl std::fmt::Display) {
        let earlier = self.fatal.replace(syn::Error::new_spanned(tokens, message).into_compile_error());
        self.tokens.extend(earlier);
    }

    pub fn has_fatal(&self) -> bool {
        self.fatal.is_some()
    }

    pub fn take_fatal(&mut self) -> Option<TokenStream> {
        self.fatal.take()
    }

    pub fn push(&mut self, error: syn::Error) {
        self.tokens.extend(error.into_compile_error());
    }
}

impl ToTokens for Errors {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
        self.fatal.to_tokens(tokens);
    }
}
