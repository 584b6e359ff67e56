//! Supertraits that mocky knows by their paths, as ancestors.

use syn::visit_mut::VisitMut;
use syn::{GenericArgument, Path};

use crate::model::items::hierarchy::Ancestor;
use crate::parse::input::errors::Errors;
use crate::syntax::bounds::{traits, unbound};
use crate::syntax::generics::FlatGenerics;
use crate::syntax::guess::{self, WellKnown};
use crate::syntax::names::source_text;
use crate::syntax::substitution::Substitution;
use crate::syntax::types::{generic_arguments, is_self, last_name, without_arguments};

/// The trait at `path`, and then the supertraits that it implies.
pub fn ancestors(path: &Path, errors: &mut Errors) -> Vec<Ancestor> {
    let name = source_text(&without_arguments(path));
    let last = path.segments.last().map(|last| &last.ident);
    let Some(WellKnown { id, mut item }) = guess::well_known(path) else {
        let every_mock_has_it = ["Any", "Clone", "Debug", "Default", "Send", "Sync", "Unpin"];
        if !every_mock_has_it.contains(&last_name(path).as_str()) {
            let instead = "remove it from `extends`, and implement it for the mock or list them in `mocky::mock!`";
            errors.fatal(last, format!("mocky does not know the methods of `{name}`: {instead}"));
        }
        return Vec::new();
    };
    let generics = FlatGenerics::new(&std::mem::take(&mut item.generics));
    let mut path = unbound(path);
    let mut arguments = Substitution::new(&generics, &path);
    if !arguments.is_complete() {
        errors.fatal(last, format!("`{name}` is generic: give its arguments, as in `extends({name}<Type>)`"));
    }
    arguments.visit_item_trait_mut(&mut item);
    if id.starts_with("std::cmp") {
        if !generic_arguments(&path).all(|argument| matches!(argument, GenericArgument::Type(ty) if is_self(ty))) {
            errors.fatal(last, "a mock compares only with its own type: remove this from `extends`, and implement it");
        }
        path = without_arguments(&path);
    }
    let supertraits = std::mem::take(&mut item.supertraits);
    let implied: Vec<_> = traits(&supertraits).flat_map(|bound| ancestors(&bound.path, errors)).collect();
    [vec![Ancestor { id, path, originals: None, item }], implied].concat()
}
