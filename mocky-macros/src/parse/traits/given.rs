//! The values that `consts(..)` and `types(..)` give to a trait and its supertraits.

use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{ItemTrait, TraitItem};

use crate::model::lineage::{Ancestor, Lineage, mock_name};
use crate::parse::Errors;
use crate::parse::members::doc;
use crate::parse::options::MockOptions;
use crate::syntax::arguments::Arguments;
use crate::syntax::bounds::Flat;
use crate::syntax::names::plain;
use crate::syntax::types::{parsed, path_of};

/// The trait with its supertraits, and with the values that the options give.
pub fn lineage(item: ItemTrait, inherited: Vec<Ancestor>, options: &MockOptions, errors: &mut Errors) -> Lineage {
    let name = &item.ident;
    let mock = options.name.clone().unwrap_or_else(|| mock_name(name));
    let arguments = Flat::new(&item.generics).arguments();
    let path = path_of(&parsed(quote!(#name<#arguments>)))
        .filter(|_| !arguments.is_empty())
        .cloned()
        .unwrap_or_else(|| name.clone().into());
    let members: Vec<_> = item
        .items
        .iter()
        .filter_map(|member| if let TraitItem::Fn(own) = member { Some(plain(&own.sig.ident)) } else { None })
        .collect();
    let own = Ancestor { id: format!("{name} {}", members.join(" ")), path, originals: None, item };
    let mut ancestors = [vec![own], inherited].concat();

    for given in &options.consts.0 {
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
    for given in &options.types.0 {
        let mut types = ancestors.iter_mut().flat_map(|ancestor| &mut ancestor.item.items);
        match types.find_map(|member| {
            if let TraitItem::Type(own) = member { (own.ident == given.name).then_some(own) } else { None }
        }) {
            Some(own) => {
                // The option may call a generic associated type's parameters by other names.
                let (mut value, written, declared) =
                    (given.value.clone(), Flat::new(&given.generics), Flat::new(&own.generics).arguments());
                if let Some(path) = path_of(&parsed(quote!(Declared<#declared>))) {
                    Arguments::new(&written, path).visit_type_mut(&mut value);
                }
                own.default = Some((Default::default(), value));
            }
            None => errors.at(
                &given.name,
                format!("the trait has no associated type `{}`: check its spelling, or remove it", given.name),
            ),
        }
    }
    Lineage { mock, ancestors }
}

/// The doc comment that marks a const's default as the value of an option.
pub(super) const GIVEN: &str = "given to mocky";
