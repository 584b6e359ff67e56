//! A trait and its supertraits as one mock.

mod associated;
mod generics;
mod given;
mod originals;

use quote::{ToTokens, quote};
use syn::{TraitItem, Type, TypeParamBound, Visibility};

use self::associated::{associated_types, foreign_associated_types};
use self::generics::{implementor, split_generics};
use self::given::GIVEN;
pub use self::given::lineage;
use self::originals::originals;
use super::Errors;
use super::hoisted::hoisted;
use super::members::{assign_fields, method, mock_doc};
use crate::model::lineage::{Ancestor, Lineage};
use crate::model::method::Surroundings;
use crate::model::vocabulary::Vocabulary;
use crate::model::{Member, Mock, Part, Runtime, Wrapper};
use crate::syntax::bounds::{Flat, is_lifetime, is_marker, traits};
use crate::syntax::lifetimes;
use crate::syntax::names::{plain, self_ident};
use crate::syntax::types::{last_name, parsed};

/// Also notes in the lineage where each ancestor's originals are.
pub fn mock(lineage: &mut Lineage, runtime: &Runtime, errors: &mut Errors) -> Mock {
    let own = &lineage.ancestors[0].item;
    let (name, visibility, attribute) =
        (lineage.mock.clone(), own.vis.clone(), mock_doc(&format!("[`{}`]", plain(&own.ident))));
    let mut generics = Flat::new(&own.generics);
    let supertraits = foreign_supertraits(lineage, &generics);
    let mut associated: Vec<_> = lineage
        .ancestors
        .iter()
        .map(|ancestor| associated_types(&ancestor.item, &mut generics, runtime, errors))
        .collect();
    if generics.parameters.is_empty() {
        associated.push(foreign_associated_types(own, &supertraits, &associated.concat()));
    }
    let all_associated = associated.concat();
    for member in lineage.ancestors.iter().flat_map(|ancestor| &ancestor.item.items) {
        if let TraitItem::Fn(own) = member {
            generics.predicates.extend(hoisted(&own.sig, &generics, &all_associated));
        }
    }
    let (struct_generics, impl_generics, local_predicates) = split_generics(generics, &all_associated);

    let static_arguments = struct_generics.arguments_with(|_| lifetimes::forever());
    let static_type =
        parsed(if static_arguments.is_empty() { quote!(#name) } else { quote!(#name<#static_arguments>) });
    let (self_type, impl_generics) = implementor(lineage, &static_type, &struct_generics, impl_generics, &supertraits);
    let mut vocabulary = Vocabulary::new(runtime, struct_generics.restricted(|parameter| !is_lifetime(parameter)));
    vocabulary.explicit.push(name.clone());
    vocabulary.mock = Some(name.clone());
    vocabulary.local_predicates = local_predicates;

    let mut parts = Vec::new();
    for position in 0..lineage.ancestors.len() {
        // A trait's own associated types come before any of the same name in another.
        let associated = [&associated[position][..], &all_associated].concat();
        let surroundings = Surroundings {
            vocabulary: vocabulary.clone(),
            self_type: Some(static_type.clone()),
            associated,
            in_trait: true,
            is_spied: false,
            may_promise_send: false,
        };
        let mut part = part(&lineage.ancestors[position], &surroundings, (&self_type, &impl_generics), errors);
        part.originals = originals(lineage, position, &part);
        lineage.ancestors[position].originals = part.originals.as_ref().map(|originals| originals.path.clone());
        parts.push(part);
    }
    assign_fields(&mut parts, errors);
    let wrapper = Some(Wrapper { supertraits });
    Mock {
        name,
        visibility,
        attributes: vec![attribute],
        generics: struct_generics,
        parts,
        wrapper,
        glob_imports: Vec::new(),
    }
}

/// The bounds on `Self` that the mock does not implement from an ancestor.
fn foreign_supertraits(lineage: &Lineage, generics: &Flat) -> Vec<TypeParamBound> {
    let own = generics.bounds_on(&self_ident());
    let written = lineage.ancestors.iter().enumerate().flat_map(|(position, ancestor)| {
        // An ancestor's own are spelled for its module, so only those that every module knows are kept.
        let is_known = |bound: &&TypeParamBound| {
            traits([*bound])
                .all(|bound| is_marker(bound) || ["Clone", "Default"].contains(&last_name(&bound.path).as_str()))
        };
        ancestor.item.supertraits.iter().filter(move |bound| position == 0 || is_known(bound))
    });
    let is_foreign = |bound: &&TypeParamBound| match bound {
        TypeParamBound::Trait(bound) => {
            let name = last_name(&bound.path);
            let is_ancestor = |ancestor: &Ancestor| ancestor.item.ident == name || last_name(&ancestor.path) == name;
            name != "Sized" && !lineage.ancestors[1..].iter().any(is_ancestor)
        }
        _ => true,
    };
    written.chain(&own).filter(is_foreign).cloned().collect()
}

fn part(
    ancestor: &Ancestor,
    surroundings: &Surroundings,
    (self_type, generics): (&Type, &Flat),
    errors: &mut Errors,
) -> Part {
    let mut part = Part {
        trait_name: Some(plain(&ancestor.item.ident)),
        trait_path: Some(ancestor.path.clone()),
        attributes: Vec::new(),
        is_unsafe: ancestor.item.unsafety.is_some(),
        generics: generics.clone(),
        self_type: self_type.clone(),
        members: Vec::new(),
        provided_consts: Vec::new(),
        methods: Vec::new(),
        originals: None,
    };
    for member in &ancestor.item.items {
        match member {
            TraitItem::Fn(own) => {
                part.methods.push(method(&own.attrs, &own.sig, own.default.is_some(), surroundings, errors))
            }
            TraitItem::Type(own) => {
                let value = surroundings
                    .associated
                    .iter()
                    .find(|associated| associated.name == own.ident)
                    .map(|associated| associated.value.clone());
                part.members.extend(value.map(|value| Member::Type {
                    name: own.ident.clone(),
                    generics: own.generics.clone(),
                    value,
                }));
            }
            TraitItem::Const(own) if own.default.is_some() && !own.attrs.contains(&super::members::doc(GIVEN)) => {
                part.provided_consts.push((own.ident.clone(), own.ty.clone()));
            }
            TraitItem::Const(own) => {
                let value = own.default.as_ref().map(|(_, value)| value.to_token_stream());
                part.members.push(Member::Const {
                    visibility: Visibility::Inherited,
                    name: own.ident.clone(),
                    ty: own.ty.clone(),
                    value,
                });
            }
            _ => {}
        }
    }
    part
}
