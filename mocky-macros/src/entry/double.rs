//! `#[mocky::double]`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Item, UseRename, UseTree};

use super::item::{keyword, with_item};
use crate::parse::input::errors::Errors;
use crate::parse::input::options::{DoubleOptions, options};
use crate::syntax::guess;
use crate::syntax::names::unraw;

pub fn expand(arguments: TokenStream, input: TokenStream) -> TokenStream {
    with_item(input, |item, input| {
        let mut errors = Errors::default();
        let options: DoubleOptions = options(arguments, &mut errors);
        let Item::Use(mut doubled) = item else {
            errors.at(keyword(&item), "`#[mocky::double]` goes on a `use` item: move it to where the type is imported");
            return quote!(#errors #input);
        };
        match swap(&mut doubled.tree, &mut errors) {
            Some(0) => errors.at(
                &doubled.tree,
                "this imports no type to swap for its mock: name one, or use `#[mocky::spy]` for functions",
            ),
            Some(_) => {
                let conditions = options
                    .cfg
                    .map_or_else(|| vec![quote!(test)], |list| list.iter().map(|meta| quote!(#meta)).collect());
                let condition = quote!(all(#(#conditions),*));
                return quote!(#errors #[cfg(#condition)] #doubled #[cfg(not(#condition))] #input);
            }
            None => {}
        }
        quote!(#errors #input)
    })
}

/// Imports each type's mock under the name the type would have had, and counts them.
fn swap(tree: &mut UseTree, errors: &mut Errors) -> Option<usize> {
    let (real, rename) = match tree {
        UseTree::Path(path) => return swap(&mut path.tree, errors),
        UseTree::Group(group) => return group.items.iter_mut().map(|tree| swap(tree, errors)).sum(),
        UseTree::Glob(glob) => {
            errors.at(glob, "mocky cannot tell which types a glob imports: name each one");
            return None;
        }
        UseTree::Name(name) => (name.ident.clone(), name.ident.clone()),
        UseTree::Rename(renamed) => (renamed.ident.clone(), renamed.rename.clone()),
    };
    // Modules, functions and constants have no mocks, and come along as they are.
    if !guess::imports_type(&real) {
        return Some(0);
    }
    let ident = proc_macro2::Ident::new(&format!("Mock{}", unraw(&real)), real.span());
    *tree = UseTree::Rename(UseRename { ident, as_token: Default::default(), rename });
    Some(1)
}
