//! A trait and its supertraits as one mock.

mod associated;
mod generics;
pub mod given;
mod originals;
mod self_bounds;

use quote::{ToTokens, quote};
use syn::visit_mut::VisitMut;
use syn::{TraitItem, Type, TypeParamBound, Visibility};

use self::associated::{TellNamesakesApart, associated_types, foreign_associated_types, without_subtrait_types};
use self::generics::{implementor, split_generics};
use self::given::GIVEN;
use self::originals::originals;
use super::input::errors::Errors;
use super::members::{assign_fields, doc, method, mock_doc, with_type_arguments};
use super::method_bounds::bounds_needed_by_mock;
use crate::model::context::SignatureContext;
use crate::model::items::hierarchy::{Ancestor, Hierarchy};
use crate::model::items::mock::{Member, Mock, MockImpl, Wrapper};
use crate::model::runtime::Runtime;
use crate::model::scope::TypeScope;
use crate::syntax::bounds::{is_lifetime, traits};
use crate::syntax::generics::FlatGenerics;
use crate::syntax::names::{self_ident, unraw};
use crate::syntax::resolve::ResolveSelf;
use crate::syntax::types::parsed;
use crate::syntax::{guess, lifetimes};

/// Also notes in the hierarchy where each ancestor's originals are.
pub fn mock(hierarchy: &mut Hierarchy, runtime: &Runtime, errors: &mut Errors) -> Mock {
    let own = &hierarchy.ancestors[0].item;
    let name = hierarchy.mock.clone();
    let visibility = own.vis.clone();
    let attribute = mock_doc(&format!("[`{}`]", unraw(&own.ident)));
    let mut generics = FlatGenerics::new(&own.generics);
    let supertraits = foreign_supertraits(hierarchy, &generics);
    let mut associated: Vec<_> = hierarchy
        .ancestors
        .iter()
        .map(|ancestor| associated_types(&ancestor.item, &mut generics, runtime, errors))
        .collect();
    if generics.parameters.is_empty() {
        associated.push(foreign_associated_types(own, &supertraits, &associated.concat()));
    }
    let all_associated = associated.concat();
    for member in hierarchy.ancestors.iter().flat_map(|ancestor| &ancestor.item.items) {
        if let TraitItem::Fn(own) = member {
            generics.predicates.extend(bounds_needed_by_mock(&own.sig, &generics, &all_associated));
        }
    }
    let (struct_generics, impl_generics, local_predicates) = split_generics(generics, &all_associated);

    let static_arguments = struct_generics.arguments_with(|_| lifetimes::static_lifetime());
    let static_type =
        parsed(if static_arguments.is_empty() { quote!(#name) } else { quote!(#name<#static_arguments>) });
    let (self_type, impl_generics) =
        implementor(hierarchy, &static_type, &struct_generics, impl_generics, &supertraits);
    let mut scope = TypeScope::new(runtime, struct_generics.restricted(|parameter| !is_lifetime(parameter)));
    scope.explicit.push(name.clone());
    scope.mock = Some(name.clone());
    scope.local_predicates = local_predicates;

    let mut impls = Vec::new();
    for position in 0..hierarchy.ancestors.len() {
        // A trait's own associated types, and its `ErrorType`'s, come before any of the same name in another.
        let module = hierarchy.ancestors[position].well_known_module();
        let nearby = hierarchy
            .ancestors
            .iter()
            .zip(&associated)
            .filter(|(other, _)| module.is_some() && other.well_known_module() == module);
        let nearby: Vec<_> = nearby.flat_map(|(_, types)| types.clone()).collect();
        let visible = [&associated[position][..], &nearby, &all_associated].concat();
        let context = SignatureContext {
            scope: scope.clone(),
            self_type: Some(static_type.clone()),
            associated: visible,
            in_trait: true,
            is_spied: false,
            may_promise_send: false,
        };
        let mut ancestor = without_subtrait_types(&hierarchy.ancestors[position], &context.associated);
        TellNamesakesApart { ancestors: &hierarchy.ancestors, associated: &associated }
            .visit_item_trait_mut(&mut ancestor.item);
        let mut mock_impl = mock_impl(hierarchy, &ancestor, &context, (&self_type, &impl_generics), errors);
        mock_impl.originals = originals(hierarchy, position, &mock_impl);
        hierarchy.ancestors[position].originals = mock_impl.originals.as_ref().map(|originals| originals.path.clone());
        impls.push(mock_impl);
    }
    assign_fields(&mut impls, errors);
    let wrapper = Some(Wrapper { supertraits });
    Mock {
        name,
        visibility,
        attributes: vec![attribute],
        generics: struct_generics,
        impls,
        wrapper,
        glob_imports: Vec::new(),
        is_strict: false,
    }
}

/// The bounds on `Self` that the mock does not implement from an ancestor.
fn foreign_supertraits(hierarchy: &Hierarchy, generics: &FlatGenerics) -> Vec<TypeParamBound> {
    let own = generics.bounds_on(&self_ident());
    let written = hierarchy.ancestors.iter().enumerate().flat_map(|(position, ancestor)| {
        // An ancestor's own are spelled for its module, so only those that every module knows are kept.
        let is_known = |bound: &&TypeParamBound| traits([*bound]).all(guess::is_in_scope_everywhere);
        ancestor.item.supertraits.iter().filter(move |bound| position == 0 || is_known(bound))
    });
    let is_foreign = |bound: &&TypeParamBound| match bound {
        TypeParamBound::Trait(bound) => {
            !guess::is_trait(bound, "Sized") && !hierarchy.ancestors[1..].iter().any(|own| own.is_named_by(&bound.path))
        }
        _ => true,
    };
    written.chain(&own).filter(is_foreign).cloned().collect()
}

/// What starts the name of a recorder that another trait has too. A well-known trait's methods cannot be renamed by a
/// mark, so one that is listed twice adds its arguments: `Service<Ping>` has `service_ping_call`.
fn trait_name(hierarchy: &Hierarchy, ancestor: &Ancestor) -> String {
    let name = unraw(&ancestor.item.ident);
    let twins = hierarchy.ancestors.iter().filter(|other| other.id == ancestor.id).count();
    if ancestor.well_known_module().is_none() || twins == 1 {
        return name;
    }
    with_type_arguments(&name, &ancestor.path)
}

fn mock_impl(
    hierarchy: &Hierarchy,
    ancestor: &Ancestor,
    context: &SignatureContext,
    (self_type, generics): (&Type, &FlatGenerics),
    errors: &mut Errors,
) -> MockImpl {
    let mut mock_impl = MockImpl {
        trait_name: Some(trait_name(hierarchy, ancestor)),
        trait_path: Some(ancestor.path.clone()),
        attributes: Vec::new(),
        is_unsafe: ancestor.item.unsafety.is_some(),
        generics: generics.clone(),
        self_type: self_type.clone(),
        members: Vec::new(),
        provided_consts: Vec::new(),
        methods: Vec::new(),
        originals: None,
        defers_to_handle: ancestor.is_implemented_by_handle(),
    };
    for member in &ancestor.item.items {
        match member {
            TraitItem::Fn(own) if self_bounds::can_override(own, context, errors) => {
                if let Some(signature) = self_bounds::qualified(own, hierarchy, &context.associated, errors) {
                    let context = self_bounds::narrowed(&signature, hierarchy, context);
                    mock_impl.methods.push(method(&own.attrs, &signature, own.default.is_some(), &context, errors));
                }
            }
            TraitItem::Type(own) => {
                let chosen = context.associated.iter().find(|associated| associated.name == own.ident);
                let value =
                    own.default.as_ref().map(|(_, given)| given).or(chosen.map(|chosen| &chosen.value)).cloned();
                mock_impl.members.extend(value.map(|value| Member::Type {
                    name: own.ident.clone(),
                    generics: own.generics.clone(),
                    value,
                }));
            }
            TraitItem::Const(own) if own.default.is_some() && !own.attrs.contains(&doc(GIVEN)) => {
                mock_impl.provided_consts.push((own.ident.clone(), own.ty.clone()));
            }
            TraitItem::Const(own) => {
                let value = own.default.as_ref().map(|(_, value)| value.to_token_stream());
                mock_impl.members.push(Member::Const {
                    visibility: Visibility::Inherited,
                    name: own.ident.clone(),
                    ty: own.ty.clone(),
                    value,
                });
            }
            _ => {}
        }
    }
    // With `Self::Response` spelled out in a future's type, a wrapper can tell that it is the mock's.
    let awaited: Vec<_> =
        mock_impl.methods.iter().filter_map(|own| own.asynchrony.as_ref()?.associated.as_ref()).collect();
    for member in &mut mock_impl.members {
        if let Member::Type { name, value, .. } = member
            && awaited.contains(&&*name)
        {
            ResolveSelf { self_type: None, associated: &context.associated }.visit_type_mut(value);
        }
    }
    mock_impl
}
