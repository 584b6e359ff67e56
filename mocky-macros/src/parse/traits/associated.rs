//! What each associated type is in the mock. Unless an option fixes it, it is a parameter:
//!
//! ```text
//! trait Source { type Item: Clone; }
//! // gives
//! impl<Item_: Clone + 'static> Source for MockSource<Item_> { type Item = Item_; }
//! ```

use proc_macro2::Ident;
use quote::{ToTokens, quote};
use syn::visit_mut::VisitMut;
use syn::{GenericParam, ItemTrait, TraitItem, TraitItemType, Type, TypeParamBound};

use crate::model::items::hierarchy::Ancestor;
use crate::model::results::impl_trait::ReplaceImplTrait;
use crate::model::runtime::Runtime;
use crate::model::scope::TypeScope;
use crate::parse::input::errors::Errors;
use crate::syntax::bounds::{predicate, traits, unbound};
use crate::syntax::generics::FlatGenerics;
use crate::syntax::names::{generated_name, source_text, unraw};
use crate::syntax::resolve::{AssociatedType, ResolveSelf, associated_path};
use crate::syntax::search::{any_part, mentions};
use crate::syntax::types::{generic_arguments, last_name, parsed, type_arguments, type_at};
use crate::syntax::{guess, lifetimes};

/// Where the one supertrait that can have associated types is implemented by hand, `Self::Name` must be one of those.
pub(super) fn foreign_associated_types(
    item: &ItemTrait,
    supertraits: &[TypeParamBound],
    known: &[AssociatedType],
) -> Vec<AssociatedType> {
    let mut candidates = traits(supertraits).filter(|bound| guess::may_have_associated_types(bound));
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
    let mut found: Vec<AssociatedType> = Vec::new();
    for name in names.0 {
        if !known.iter().chain(&found).any(|associated| associated.name == name) {
            found.push(AssociatedType {
                value: parsed(quote!(<Self as #path>::#name)),
                name,
                generics: FlatGenerics::default(),
            });
        }
    }
    found
}

/// Gives each associated type its value, adding a parameter to `generics` for those that the user picks.
pub(super) fn associated_types(
    item: &ItemTrait,
    generics: &mut FlatGenerics,
    runtime: &Runtime,
    errors: &mut Errors,
) -> Vec<AssociatedType> {
    let declared =
        item.items.iter().filter_map(|member| if let TraitItem::Type(own) = member { Some(own) } else { None });
    let associated = declared.map(|declared| {
        let own = FlatGenerics::new(&declared.generics);
        let value = declared.default.clone().map(|(_, value)| value).or_else(|| boxed(declared, &own, runtime));
        AssociatedType {
            name: declared.ident.clone(),
            value: value.unwrap_or_else(|| parameter_for(declared, &own, generics, errors)),
            generics: own,
        }
    });
    associated.collect()
}

/// The ancestor with each `Self::Name` that a subtrait's bound brought into it spelled out, as for
/// `Sink<Self::Frame>` or `Iterator<Item = Self::Row>`. The ancestor's own impl could not find such a type.
pub(super) fn without_subtrait_types(ancestor: &Ancestor, all: &[AssociatedType]) -> Ancestor {
    let mut given: Vec<Type> = type_arguments(&ancestor.path).into_iter().cloned().collect();
    let mut own = Vec::new();
    for member in &ancestor.item.items {
        if let TraitItem::Type(declared) = member {
            own.push(&declared.ident);
            given.extend(declared.default.clone().map(|(_, value)| value));
        }
    }
    let is_brought_in = |associated: &&AssociatedType| {
        let is_it = |part: &Type| associated_path(part).is_some_and(|path| associated.name == last_name(path));
        !own.contains(&&associated.name) && given.iter().any(|ty| any_part(ty, &is_it))
    };
    let associated: Vec<_> = all.iter().filter(is_brought_in).cloned().collect();
    let mut ancestor = ancestor.clone();
    if !associated.is_empty() {
        let mut resolver = ResolveSelf { self_type: None, associated: &associated };
        resolver.visit_path_mut(&mut ancestor.path);
        resolver.visit_item_trait_mut(&mut ancestor.item);
    }
    ancestor
}

/// Spells out each `<Self as Trait>::Name` where several traits have a `Name`. Later steps go by the name alone.
pub(super) struct TellNamesakesApart<'t> {
    pub ancestors: &'t [Ancestor],
    /// Those of each ancestor.
    pub associated: &'t [Vec<AssociatedType>],
}

impl VisitMut for TellNamesakesApart<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        syn::visit_mut::visit_type_mut(self, ty);
        let Some(mut path) = associated_path(ty).cloned() else { return };
        let Some(last) = path.segments.pop().filter(|last| last.arguments.is_none()) else { return };
        let owners = self.ancestors.iter().zip(self.associated);
        let namesakes: Vec<_> = owners
            .filter_map(|(ancestor, types)| Some((ancestor, types.iter().find(|own| own.name == last.ident)?)))
            .collect();
        let mut meant = namesakes.iter().filter(|(ancestor, _)| {
            ancestor.is_named_by(&path) && generic_arguments(&path).eq(generic_arguments(&ancestor.path))
        });
        if let (Some((_, only)), None, 2..) = (meant.next(), meant.next(), namesakes.len()) {
            *ty = only.value.clone();
        }
    }

    fn visit_block_mut(&mut self, _: &mut syn::Block) {}
    fn visit_pat_mut(&mut self, _: &mut syn::Pat) {}
}

fn uses_own_parameters(bound: &syn::TraitBound, own: &FlatGenerics) -> (bool, bool) {
    let ty = type_at(bound.path.clone());
    (mentions(&ty, &own.names()), lifetimes::names([&ty]).iter().any(|name| own.lifetimes().contains(name)))
}

/// No one type meets a bound such as `Iterator<Item = &'a T>` for every `'a`, but a box of it does.
fn boxed(declared: &TraitItemType, own: &FlatGenerics, runtime: &Runtime) -> Option<Type> {
    traits(&declared.bounds).find(|bound| uses_own_parameters(bound, own) != (false, false))?;
    let scope = TypeScope::new(runtime, FlatGenerics::default());
    let mut ty = Type::ImplTrait(syn::TypeImplTrait {
        attrs: Vec::new(),
        impl_token: Default::default(),
        bounds: declared.bounds.clone(),
    });
    let mut concrete = ReplaceImplTrait { scope: &scope, is_portable: false, guessed: Vec::new() };
    concrete.visit_type_mut(&mut ty);
    concrete.guessed.is_empty().then_some(ty)
}

fn parameter_for(
    declared: &TraitItemType,
    own: &FlatGenerics,
    generics: &mut FlatGenerics,
    errors: &mut Errors,
) -> Type {
    // The bare name is often a trait's too, as in `type Error: Error`.
    let mut name = format!("{}_", unraw(&declared.ident));
    while generics.names().iter().any(|other| *other == name) {
        name.push('_');
    }
    let name = generated_name(&name, &declared.ident);
    let ty = parsed(name.to_token_stream());
    generics.parameters.push(GenericParam::Type(name.into()));
    for bound in &declared.bounds {
        match traits([bound]).next().map(|bound| uses_own_parameters(bound, own)) {
            _ if matches!(bound, TypeParamBound::Lifetime(_)) => {}
            Some((true, _)) => {
                let name = &declared.ident;
                let parameters = source_text(&declared.generics);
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
