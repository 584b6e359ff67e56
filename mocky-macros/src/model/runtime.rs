//! How generated code names the runtime.

use std::rc::Rc;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::Path;

/// The path to the runtime's hidden items, and other tokens that all generated code uses.
#[derive(Clone)]
pub struct Runtime(Rc<Shared>);

struct Shared {
    root: Path,
    tokens: TokenStream,
    allowed_lints: TokenStream,
}

impl Runtime {
    /// `root` is the path to the `mocky` crate, where it is not `::mocky`.
    pub fn new(root: Option<Path>) -> Self {
        let root = root.unwrap_or_else(|| Path {
            leading_colon: Some(Default::default()),
            ..Ident::new("mocky", Span::call_site()).into()
        });
        let allowed_lints = quote! {
            #[allow(
                warnings, dead_code, deprecated, elided_lifetimes_in_paths, non_camel_case_types, non_snake_case,
                private_bounds, private_interfaces, single_use_lifetimes, unreachable_code, unused_lifetimes, unused_parens,
                unused_qualifications, unused_variables, clippy::all, clippy::nursery, clippy::pedantic, clippy::restriction
            )]
        };
        // Collecting hands the tokens to the compiler now. Each copy would otherwise do that again.
        let [tokens, allowed_lints] = [quote!(#root::__private), allowed_lints].map(|own| [own].into_iter().collect());
        Self(Rc::new(Shared { root, tokens, allowed_lints }))
    }

    /// Lints that would blame users for their own tokens, repeated in code they did not write.
    pub fn allowed_lints(&self) -> TokenStream {
        self.0.allowed_lints.clone()
    }

    pub fn root(&self) -> &Path {
        &self.0.root
    }
}

impl ToTokens for Runtime {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.tokens.to_tokens(tokens);
    }
}
