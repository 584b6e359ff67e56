//! `function!`.

use proc_macro2::TokenStream;
use quote::quote;

use crate::parse::input::errors::Errors;
use crate::{emit, parse};

pub fn expand(input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let function = parse::function::function(input, &mut errors)
        .map(|(method, runtime)| emit::function::function(&method, &runtime));
    quote!({ #errors #function })
}
