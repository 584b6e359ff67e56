//! What each associated type is in the mock.

use quote::ToTokens;
use syn::{GenericParam, ItemTrait, PathArguments, PathSegment, TraitItem, TraitItemType, Type, TypeParamBound};

use crate::model::Runtime;
use crate::model::opaque_result::Concrete;
use crate::model::vocabulary::Vocabulary;
use crate::parse::Errors;
use crate::syntax::bounds::{Flat, is_marker, predicate, traits, unbound};
use crate::syntax::lifetimes;
use crate::syntax::lists::{Each, Eager};
use crate::syntax::names::{derived, plain, written};
use crate::syntax::search::{Found, Search, mentions};
use crate::syntax::substitute::{Associated, associated_path};
use crate::syntax::types::{last_name, parsed};

/// Where the one supertrait that can have associated types is implemented by hand, `Self::Name` must be one of those.
pub(super) fn foreign_associated_types(
    item: &ItemTrait,
    supertraits: &[TypeParamBound],
    known: &[Associated],
) -> Vec<Associated> {
    let has_none = |name: &str| ["Any", "Clone", "Debug", "Default", "Display", "Error"].contains(&name);
    let candidates = traits(supertraits).filter(|bound| !is_marker(bound) && !has_none(&last_name(&bound.path)));
    let [only] = candidates[..] else { return Vec::new() };
    let path = unbound(&only.path);

    let mut found: Vec<Associated> = Vec::new();
    let mut note = |part: Found<'_>| {
        if let Found::Type(ty) = part
            && let Some(PathSegment { ident: name, arguments: PathArguments::None }) =
                associated_path(ty).and_then(|path| path.segments.last())
            && !known.each().chain(&found).any(|associated| associated.name == *name)
        {
            let value = parsed(quote!(<Self as #path>::#name));
            found.push(Associated { value, name: name.clone(), generics: Flat::default() });
        }
    };
    search_trait(&mut Search(&mut note), item);
    found
}

/// Everything but bodies and values.
fn search_trait(search: &mut Search<'_>, item: &ItemTrait) {
    search.generics(&item.generics);
    search.bounds(&item.supertraits);
    for member in &item.items {
        match member {
            TraitItem::Fn(own) => search.signature(&own.sig),
            TraitItem::Const(own) => search.ty(&own.ty),
            TraitItem::Type(own) => {
                search.generics(&own.generics);
                search.bounds(&own.bounds);
                if let Some((_, given)) = &own.default {
                    search.ty(given);
                }
            }
            _ => {}
        }
    }
}

/// Gives each associated type its value, adding a parameter to `generics` for those that the user picks.
pub(super) fn associated_types(
    item: &ItemTrait,
    generics: &mut Flat,
    runtime: &Runtime,
    errors: &mut Errors,
) -> Vec<Associated> {
    let declared =
        item.items.each().filter_map(|member| if let TraitItem::Type(own) = member { Some(own) } else { None });
    declared.map(|declared| {
        let own = Flat::new(&declared.generics);
        let value = declared.default.clone().map(|(_, value)| value).or_else(|| boxed(declared, &own, runtime));
        Associated {
            name: declared.ident.clone(),
            value: value.unwrap_or_else(|| parameter_for(declared, &own, generics, errors)),
            generics: own,
        }
    })
}

fn uses_own_parameters(bound: &syn::TraitBound, own: &Flat) -> (bool, bool) {
    let ty = Type::Path(syn::TypePath { attrs: Vec::new(), qself: None, path: bound.path.clone() });
    (mentions(&ty, &own.names()), lifetimes::names(&[&ty]).iter().any(|name| own.lifetimes().contains(name)))
}

/// No one type meets a bound such as `Iterator<Item = &'a T>` for every `'a`, but a box of it does.
fn boxed(declared: &TraitItemType, own: &Flat, runtime: &Runtime) -> Option<Type> {
    traits(&declared.bounds).find(|bound| uses_own_parameters(bound, own) != (false, false))?;
    let vocabulary = Vocabulary::new(runtime, Flat::default());
    let mut ty = Type::ImplTrait(syn::TypeImplTrait {
        attrs: Vec::new(),
        impl_token: Default::default(),
        bounds: declared.bounds.clone(),
    });
    let mut concrete = Concrete { vocabulary: &vocabulary, is_portable: false, guessed: Vec::new() };
    concrete.replace(&mut ty);
    concrete.guessed.is_empty().then_some(ty)
}

fn parameter_for(declared: &TraitItemType, own: &Flat, generics: &mut Flat, errors: &mut Errors) -> Type {
    // The bare name is often a trait's too, as in `type Error: Error`.
    let mut name = format!("{}_", plain(&declared.ident));
    while generics.names().iter().any(|other| *other == name) {
        name.push('_');
    }
    let name = derived(&name, &declared.ident);
    let ty = parsed(name.to_token_stream());
    generics.parameters.push(GenericParam::Type(name.into()));
    for bound in &declared.bounds {
        match traits([bound]).pop().map(|bound| uses_own_parameters(bound, own)) {
            _ if matches!(bound, TypeParamBound::Lifetime(_)) => {}
            Some((true, _)) => {
                let (name, parameters) = (&declared.ident, written(&declared.generics));
                errors.fatal(bound, format!("no single type meets this for every `{name}{parameters}`: name one with `#[mocky(types({name}{parameters} = ..))]`"));
            }
            Some((false, true)) => {
                let lifetimes = own.lifetimes();
                generics.predicates.extend(syn::parse2(quote!(for<#(#lifetimes),*> #ty: #bound)));
            }
            _ => generics.predicates.push(predicate(&ty, bound.clone())),
        }
    }
    ty
}
