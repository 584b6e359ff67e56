//! The values that `consts(..)` and `types(..)` give to a trait and its supertraits.

use proc_macro2::Ident;
use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{ItemTrait, TraitItem, TraitItemType};

use crate::model::items::hierarchy::{Ancestor, Hierarchy, mock_name};
use crate::parse::input::errors::Errors;
use crate::parse::input::options::MockOptions;
use crate::parse::members::doc;
use crate::syntax::generics::FlatGenerics;
use crate::syntax::names::unraw;
use crate::syntax::substitution::Substitution;
use crate::syntax::types::{parsed, path_of};

/// The trait with its supertraits, and with the values that the options give.
pub fn hierarchy(item: ItemTrait, inherited: Vec<Ancestor>, options: &MockOptions, errors: &mut Errors) -> Hierarchy {
    let name = &item.ident;
    let mock = options.name.clone().unwrap_or_else(|| mock_name(name));
    let arguments = FlatGenerics::new(&item.generics).arguments();
    let path = path_of(&parsed(quote!(#name<#arguments>)))
        .filter(|_| !arguments.is_empty())
        .cloned()
        .unwrap_or_else(|| name.clone().into());
    let members: Vec<_> = item
        .items
        .iter()
        .filter_map(|member| if let TraitItem::Fn(own) = member { Some(unraw(&own.sig.ident)) } else { None })
        .collect();
    let own = Ancestor { id: format!("{name} {}", members.join(" ")), path, originals: None, item };
    let mut ancestors = [vec![own], inherited].concat();

    for given in &options.consts {
        let mut consts = ancestors.iter_mut().flat_map(|ancestor| &mut ancestor.item.items);
        match consts.find_map(|member| {
            if let TraitItem::Const(own) = member { (own.ident == given.name).then_some(own) } else { None }
        }) {
            Some(own) => {
                own.default = Some((Default::default(), given.value.clone()));
                own.attrs.push(doc(GIVEN));
            }
            None => errors
                .at(&given.name, format!("the trait has no const `{}`: check its spelling, or remove it", given.name)),
        }
    }
    for given in &options.types {
        let declarations = declarations(&mut ancestors, &given.name);
        if declarations.is_empty() {
            let name = &given.name;
            errors.at(name, format!("the trait has no associated type `{name}`: check its spelling, or remove it"));
        }
        for own in declarations {
            // The option may call a generic associated type's parameters by other names.
            let mut value = given.value.clone();
            let written = FlatGenerics::new(&given.generics);
            let declared = FlatGenerics::new(&own.generics).arguments();
            if let Some(path) = path_of(&parsed(quote!(Declared<#declared>))) {
                Substitution::new(&written, path).visit_type_mut(&mut value);
            }
            own.default = Some((Default::default(), value));
        }
    }
    Hierarchy { mock, ancestors }
}

/// The types that `types(name = ..)` fixes: the first of that name in a mocked trait, and each that a well-known trait
/// still leaves open. With neither, it overrules the first that has a value.
fn declarations<'a>(ancestors: &'a mut [Ancestor], name: &Ident) -> Vec<&'a mut TraitItemType> {
    let mut mocked = None;
    let mut open = Vec::new();
    let mut fixed = None;
    for ancestor in ancestors {
        match (ancestor.well_known_module().is_some(), ancestor.associated_type(name)) {
            (false, own) => mocked = mocked.or(own),
            (true, Some(own)) if own.default.is_none() => open.push(own),
            (true, own) => fixed = fixed.or(own),
        }
    }
    let first = mocked.or(fixed.filter(|_| open.is_empty()));
    first.into_iter().chain(open).collect()
}

/// The doc comment that marks a const's default as the value of an option.
pub(super) const GIVEN: &str = "given to mocky";
