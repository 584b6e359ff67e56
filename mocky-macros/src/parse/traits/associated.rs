//! What each associated type is in the mock.

use proc_macro2::Ident;
use quote::{ToTokens, quote};
use syn::visit_mut::VisitMut;
use syn::{GenericParam, ItemTrait, TraitItem, TraitItemType, Type, TypeParamBound};

use crate::model::Runtime;
use crate::model::opaque_result::Concrete;
use crate::model::vocabulary::Vocabulary;
use crate::parse::Errors;
use crate::syntax::bounds::unbound;
use crate::syntax::bounds::{Flat, is_marker, predicate, traits};
use crate::syntax::lifetimes;
use crate::syntax::names::{derived, plain, written};
use crate::syntax::search::mentions;
use crate::syntax::substitute::{Associated, associated_path};
use crate::syntax::types::{last_name, parsed};

/// Where the one supertrait that can have associated types is implemented by hand, `Self::Name` must be one of those.
pub(super) fn foreign_associated_types(
    item: &ItemTrait,
    supertraits: &[TypeParamBound],
    known: &[Associated],
) -> Vec<Associated> {
    let has_none = |name: &str| ["Any", "Clone", "Debug", "Default", "Display", "Error"].contains(&name);
    let mut candidates = traits(supertraits).filter(|bound| !is_marker(bound) && !has_none(&last_name(&bound.path)));
    let (Some(only), None) = (candidates.next(), candidates.next()) else { return Vec::new() };
    let path = unbound(&only.path);

    struct Names(Vec<Ident>);

    impl syn::visit::Visit<'_> for Names {
        fn visit_type(&mut self, ty: &Type) {
            self.0.extend(
                associated_path(ty)
                    .and_then(|path| path.segments.last())
                    .filter(|last| last.arguments.is_none())
                    .map(|last| last.ident.clone()),
            );
            syn::visit::visit_type(self, ty);
        }

        fn visit_expr(&mut self, _: &syn::Expr) {}
        fn visit_pat(&mut self, _: &syn::Pat) {}
        fn visit_block(&mut self, _: &syn::Block) {}
    }

    let mut names = Names(Vec::new());
    syn::visit::Visit::visit_item_trait(&mut names, item);
    let mut found: Vec<Associated> = Vec::new();
    for name in names.0 {
        if !known.iter().chain(&found).any(|associated| associated.name == name) {
            found.push(Associated { value: parsed(quote!(<Self as #path>::#name)), name, generics: Flat::default() });
        }
    }
    found
}

/// Gives each associated type its value, adding a parameter to `generics` for those that the user picks.
pub(super) fn associated_types(
    item: &ItemTrait,
    generics: &mut Flat,
    runtime: &Runtime,
    errors: &mut Errors,
) -> Vec<Associated> {
    let declared =
        item.items.iter().filter_map(|member| if let TraitItem::Type(own) = member { Some(own) } else { None });
    let associated = declared.map(|declared| {
        let own = Flat::new(&declared.generics);
        let value = declared.default.clone().map(|(_, value)| value).or_else(|| boxed(declared, &own, runtime));
        Associated {
            name: declared.ident.clone(),
            value: value.unwrap_or_else(|| parameter_for(declared, &own, generics, errors)),
            generics: own,
        }
    });
    associated.collect()
}

fn uses_own_parameters(bound: &syn::TraitBound, own: &Flat) -> (bool, bool) {
    let ty = Type::Path(syn::TypePath { attrs: Vec::new(), qself: None, path: bound.path.clone() });
    (mentions(&ty, &own.names()), lifetimes::names([&ty]).iter().any(|name| own.lifetimes().contains(name)))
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
    concrete.visit_type_mut(&mut ty);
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
        match traits([bound]).next().map(|bound| uses_own_parameters(bound, own)) {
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
