//! What a supertrait's macro calls, with its description added to the state.

use proc_macro2::TokenStream;
use quote::quote;

use super::{mock, mocky};
use crate::parse::input::errors::Errors;
use crate::parse::input::options::options;
use crate::parse::supertraits::extends::State;

pub fn expand(input: TokenStream) -> TokenStream {
    let State { options: arguments, subject, descriptions } = match syn::parse2(input) {
        Ok(state) => state,
        Err(error) => return error.into_compile_error(),
    };
    let Ok(item) = syn::parse2(subject.clone()) else { return mock::with_descriptions(subject, &descriptions) };
    // The attribute has reported any wrong option already.
    let options = options(arguments.clone(), &mut Errors::default());
    let mut errors = Errors::default();
    let expanded = mocky::next_step(item, (&arguments, &options), &descriptions, &mut errors);
    quote!(#errors #expanded)
}
