//! The errors that a macro has found so far.

use proc_macro2::TokenStream;
use quote::ToTokens;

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
