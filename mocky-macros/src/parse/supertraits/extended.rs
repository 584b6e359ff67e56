//! A `mock!` whose struct has `extends(..)`.
//!
//! The listed traits are read as the supertraits of an empty trait with the struct's name and generics. Their impls
//! then join those of the blocks.

use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{ImplItem, ItemImpl, ItemStruct, ItemTrait, TraitItem};

use crate::model::items::hierarchy::{Ancestor, Hierarchy};
use crate::model::items::mock::{Member, Mock};
use crate::model::runtime::Runtime;
use crate::parse::impls::{self, Header, associated_types};
use crate::parse::input::errors::Errors;
use crate::parse::members::assign_fields;
use crate::parse::traits;
use crate::syntax::generics::FlatGenerics;
use crate::syntax::resolve::{AssociatedType, ResolveSelf};
use crate::syntax::types::generic_arguments;

/// The empty trait.
pub fn as_trait(header: &ItemStruct) -> syn::Result<ItemTrait> {
    let ItemStruct { vis, ident, generics, .. } = header;
    let where_clause = &generics.where_clause;
    syn::parse2(quote!(#vis trait #ident #generics #where_clause {}))
}

/// The mock of the blocks, and of those traits in `hierarchy` that have no block.
pub fn mock(
    header: Header,
    mut blocks: Vec<ItemImpl>,
    mut hierarchy: Hierarchy,
    runtime: &Runtime,
    errors: &mut Errors,
) -> Mock {
    hierarchy.mock = header.name.clone();
    let is_inherited: Vec<_> = (hierarchy.ancestors.iter_mut().enumerate())
        .map(|(position, ancestor)| position > 0 && !defer_to_block(ancestor, &blocks))
        .collect();
    let mut inherited = traits::mock(&mut hierarchy, runtime, errors);
    let mut is_inherited = is_inherited.into_iter();
    inherited.impls.retain(|_| is_inherited.next() == Some(true));

    let declared = header.declared.as_ref().map_or(0, |generics| generics.parameters.len());
    if let Some(open) = inherited.generics.parameters.get(declared).filter(|_| !blocks.is_empty()) {
        let name = quote!(#open).to_string().trim_end_matches('_').to_owned();
        let message =
            format!("the impl blocks need `{name}` to be one type: add `types({name} = ..)` beside `extends`");
        errors.fatal(&header.name, message);
    }
    resolve_inherited_types(&mut blocks, &inherited);

    let mut mock = impls::mock(header, blocks, runtime, errors);
    let own = std::mem::replace(&mut mock.generics, inherited.generics);
    let added: Vec<_> = own.predicates.into_iter().filter(|own| !mock.generics.predicates.contains(own)).collect();
    for mut mock_impl in inherited.impls {
        mock_impl.generics.predicates.extend(added.clone());
        mock.impls.push(mock_impl);
    }
    mock.generics.predicates.extend(added);
    assign_fields(&mut mock.impls, errors);
    mock
}

/// Whether a block implements this trait, as one may for a trait that another implies. It then fixes its types.
fn defer_to_block(ancestor: &mut Ancestor, blocks: &[ItemImpl]) -> bool {
    let is_for_it = |block: &&ItemImpl| {
        block.trait_.as_ref().is_some_and(|(path, _)| {
            ancestor.is_named_by(path) && generic_arguments(path).eq(generic_arguments(&ancestor.path))
        })
    };
    let Some(block) = blocks.iter().find(is_for_it) else { return false };
    ancestor.item.items.retain(|member| matches!(member, TraitItem::Type(_)));
    for given in associated_types(block) {
        if let Some(own) = ancestor.associated_type(&given.name) {
            own.default = Some((Default::default(), given.value));
        }
    }
    true
}

/// Spells out each `Self::Name` in the blocks' methods that belongs to an inherited trait.
fn resolve_inherited_types(blocks: &mut [ItemImpl], inherited: &Mock) {
    let own: Vec<_> = blocks.iter().flat_map(associated_types).map(|own| own.name).collect();
    let members = inherited.impls.iter().flat_map(|mock_impl| &mock_impl.members);
    let associated = members.filter_map(|member| match member {
        Member::Type { name, generics, value } if !own.contains(name) => {
            Some(AssociatedType { name: name.clone(), generics: FlatGenerics::new(generics), value: value.clone() })
        }
        _ => None,
    });
    let associated: Vec<_> = associated.collect();
    for member in blocks.iter_mut().flat_map(|block| &mut block.items) {
        if let ImplItem::Fn(method) = member {
            ResolveSelf { self_type: None, associated: &associated }.visit_signature_mut(&mut method.sig);
        }
    }
}
