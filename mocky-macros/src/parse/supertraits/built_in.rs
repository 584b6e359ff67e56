//! Requests in `mock!` for the traits that every mock has anyway: `Clone`, `Debug` and `Default`.

use quote::quote;
use syn::punctuated::Punctuated;
use syn::{Attribute, ItemImpl, Meta, Path, Token};

use crate::parse::input::errors::Errors;
use crate::syntax::guess;

/// Takes them out of each `#[derive(..)]`, along with std's other derives, which a struct of recorders cannot have.
pub fn remove_derives(attributes: &mut [Attribute], errors: &mut Errors) {
    for attribute in attributes {
        let Meta::List(list) = &mut attribute.meta else { continue };
        if !list.path.is_ident("derive") {
            continue;
        }
        let Ok(derives) = list.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated) else { continue };
        let mut others = Vec::new();
        for derive in derives.iter().filter(|derive| !is_built_in(derive)) {
            if guess::is_std_trait(derive, "Copy") {
                errors.at(derive, "a mock owns its log, so it cannot be `Copy`: remove this, and `clone()` the mock");
            } else if let Some((module, name)) = BY_IDENTITY.iter().find(|(_, name)| guess::is_std_trait(derive, name))
            {
                let instead = format!("to go by its identity, write `#[mocky(extends(std::{module}::{name}))]`");
                errors.at(derive, format!("a mock has no data to derive `{name}` from: {instead}"));
            } else {
                others.push(derive);
            }
        }
        list.tokens = quote!(#(#others),*);
    }
}

/// Whether this is `impl Debug for MockLamp {}` or its like, which lists no method to mock.
pub fn is_empty_impl(block: &ItemImpl) -> bool {
    block.items.is_empty() && block.trait_.as_ref().is_some_and(|(path, _)| is_built_in(path))
}

/// The derives that `extends` has in another form, each with its module.
const BY_IDENTITY: [(&str, &str); 5] =
    [("cmp", "PartialEq"), ("cmp", "Eq"), ("cmp", "PartialOrd"), ("cmp", "Ord"), ("hash", "Hash")];

fn is_built_in(path: &Path) -> bool {
    ["Clone", "Debug", "Default"].iter().any(|name| guess::is_std_trait(path, name))
}
