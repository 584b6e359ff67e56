//! Taking in what each supertrait's macro says of it.

use proc_macro2::TokenStream;
use syn::parse::{Parse, ParseStream};
use syn::visit_mut::VisitMut;
use syn::{GenericArgument, ItemTrait, LitStr, Path, TypeParamBound, braced, bracketed};

use super::well_known;
use crate::model::items::aliases;
use crate::model::items::hierarchy::{Ancestor, Hierarchy, listed_macro_name, reexport_name};
use crate::model::runtime::Runtime;
use crate::parse::input::errors::Errors;
use crate::syntax::bounds::{traits, unbound};
use crate::syntax::generics::FlatGenerics;
use crate::syntax::guess;
use crate::syntax::names::{self_ident, source_text};
use crate::syntax::substitution::Substitution;
use crate::syntax::types::{generic_arguments, last_name, with_generic_arguments, without_arguments};

/// What passes from macro to macro: the attribute's options, its subject, and one description per supertrait so far.
pub struct State {
    pub options: TokenStream,
    /// The trait, or all the input of `mock!`.
    pub subject: TokenStream,
    pub descriptions: Vec<TokenStream>,
}

impl Parse for State {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let group = || {
            let content;
            braced!(content in input);
            content.parse::<TokenStream>()
        };
        let mut state = Self { options: group()?, subject: group()?, descriptions: Vec::new() };
        while !input.is_empty() {
            state.descriptions.push(group()?);
        }
        Ok(state)
    }
}

impl Parse for Hierarchy {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let path = || {
            let content;
            bracketed!(content in input);
            (!content.is_empty()).then(|| content.parse::<Path>()).transpose()
        };
        let mut hierarchy = Self { mock: input.parse()?, ancestors: Vec::new() };
        while hierarchy.ancestors.is_empty() || !input.is_empty() {
            let id = input.parse::<LitStr>()?.value();
            let own = path()?.ok_or_else(|| input.error("expected a path"))?;
            hierarchy.ancestors.push(Ancestor { id, path: own, originals: path()?, item: input.parse()? });
        }
        Ok(hierarchy)
    }
}

fn supertraits(item: &ItemTrait) -> Vec<TypeParamBound> {
    item.supertraits.iter().cloned().chain(FlatGenerics::new(&item.generics).bounds_on(&self_ident())).collect()
}

/// The macro to ask next, unless every listed trait is well known or among the `described`.
pub fn next_macro(listed: &[Path], item: &ItemTrait, described: usize) -> Option<Path> {
    let written = listed.iter().map(|listed| (listed, as_written(listed, item)));
    let (listed, path) = written.filter(|(_, path)| !guess::is_foreign_trait(path)).nth(described)?;
    let mut path = without_arguments(&path);
    path.segments.last_mut()?.ident = listed_macro_name(&listed.segments.last()?.ident);
    Some(path)
}

/// The supertrait as the trait's header writes it, where that says more than the option does.
fn as_written(listed: &Path, item: &ItemTrait) -> Path {
    let bounds = supertraits(item);
    let named = |name: &str| {
        traits(&bounds).map(|bound| &bound.path).filter(|path| last_name(path) == name).collect::<Vec<_>>()
    };
    let name = last_name(listed);
    // The option may name the supertrait's mock instead.
    let namesakes =
        Some(named(&name)).filter(|found| !found.is_empty()).or_else(|| guess::mocked_name(&name).map(named));
    let Some([header]) = namesakes.as_deref().and_then(|found| <[&Path; 1]>::try_from(found).ok()) else {
        return listed.clone();
    };
    let mut listed = listed.clone();
    if let Some((last, own)) = listed.segments.last_mut().zip(header.segments.last()) {
        last.ident = own.ident.clone();
    }
    let listed = &listed;
    let arguments = if generic_arguments(listed).next().is_some() { listed } else { header };
    with_generic_arguments(
        if listed.segments.len() > 1 { listed } else { header },
        generic_arguments(arguments).cloned(),
    )
}

/// Every supertrait once, and the modules to import from for those that have no path from here.
pub fn ancestors(
    listed: &[Path],
    item: &ItemTrait,
    descriptions: &[TokenStream],
    runtime: &Runtime,
    errors: &mut Errors,
) -> (Vec<Ancestor>, Vec<Path>) {
    let mut direct = Vec::new();
    let mut indirect = Vec::new();
    let mut descriptions = descriptions.iter().cloned();
    let written: Vec<_> = listed.iter().map(|listed| as_written(listed, item)).collect();
    for path in &written {
        let found = if guess::is_foreign_trait(path) {
            well_known::ancestors(path, errors).into_iter().map(|ancestor| (ancestor, None)).collect()
        } else {
            let hierarchy = syn::parse2(descriptions.next().unwrap_or_default()).map_err(|error| errors.push(error));
            hierarchy.map(|hierarchy| seen_from_here(hierarchy, path, runtime, errors)).unwrap_or_default()
        };
        let mut found = found.into_iter();
        direct.extend(found.next());
        indirect.extend(found);
    }
    let mut ancestors = Vec::<Ancestor>::new();
    let mut globs = Vec::new();
    for (ancestor, glob) in direct.into_iter().chain(indirect) {
        let is_same = |other: &Ancestor| {
            other.id == ancestor.id && generic_arguments(&other.path).eq(generic_arguments(&ancestor.path))
        };
        if !ancestors.iter().any(is_same) {
            ancestors.push(ancestor);
            globs.extend(glob.filter(|glob| !globs.contains(glob)));
        }
    }
    for bound in traits(&supertraits(item)).map(|bound| &bound.path).chain(&written) {
        bind_well_known_types(&mut ancestors, bound);
    }
    (ancestors, globs)
}

/// Applies a bound to the well-known trait that it names, and to that one's `ErrorType`.
fn bind_well_known_types(ancestors: &mut [Ancestor], bound: &Path) {
    let is_named = |ancestor: &&Ancestor| {
        ancestor.is_named_by(bound) && generic_arguments(&unbound(bound)).eq(generic_arguments(&ancestor.path))
    };
    let modules: Vec<_> = ancestors.iter().filter(is_named).filter_map(Ancestor::well_known_module).collect();
    let error_types: Vec<_> = modules.iter().map(|module| format!("{module}::ErrorType")).collect();
    for ancestor in ancestors.iter_mut().filter(|ancestor| ancestor.well_known_module().is_some()) {
        if is_named(&&*ancestor) || error_types.contains(&ancestor.id) {
            bind_types(ancestor, bound);
        }
    }
}

/// Rewrites a supertrait's hierarchy for the subtrait's module and generics.
fn seen_from_here(
    mut hierarchy: Hierarchy,
    path: &Path,
    runtime: &Runtime,
    errors: &mut Errors,
) -> Vec<(Ancestor, Option<Path>)> {
    let mut module = without_arguments(path);
    module.segments.pop();
    module.segments.pop_punct();
    let module = (!module.segments.is_empty()).then_some(module);
    if let Some(module) = &module {
        aliases::apply(&mut hierarchy, module, runtime);
    }

    let generics = FlatGenerics::new(&std::mem::take(&mut hierarchy.ancestors[0].item.generics));
    let mut arguments = Substitution::new(&generics, path);
    if !arguments.is_complete() {
        errors.fatal(
            path,
            format!("`{}` is generic: give its arguments here, as in the list of supertraits", source_text(path)),
        );
    }
    let in_module = |role, position, path: &Path| {
        let mut inside = module.clone()?;
        inside.segments.push(reexport_name(&hierarchy.mock, role, position).into());
        Some(with_generic_arguments(&inside, generic_arguments(path).cloned()))
    };
    let mut found = Vec::new();
    for (position, mut ancestor) in hierarchy.ancestors.iter().cloned().enumerate() {
        arguments.visit_item_trait_mut(&mut ancestor.item);
        ancestor.originals.iter_mut().chain([&mut ancestor.path]).for_each(|path| arguments.visit_path_mut(path));
        ancestor.originals =
            ancestor.originals.map(|originals| in_module("Originals", position, &originals).unwrap_or(originals));
        let mut glob = None;
        match (position, ancestor.path.segments.len()) {
            (0, _) => ancestor.path = with_generic_arguments(path, generic_arguments(&ancestor.path).cloned()),
            // An import may be private, so it cannot be passed on.
            (_, 1) => glob.clone_from(&module),
            _ => ancestor.path = in_module("Super", position, &ancestor.path).unwrap_or(ancestor.path),
        }
        bind_types(&mut ancestor, path);
        found.push((ancestor, glob));
    }
    found
}

/// Fixes the associated types that a bound such as `Named<Id = u8>` does, and notes one such as `Named<Id: Copy>`.
fn bind_types(ancestor: &mut Ancestor, bound: &Path) {
    for argument in generic_arguments(bound) {
        match argument {
            GenericArgument::AssocType(given) => {
                if let Some(own) = ancestor.associated_type(&given.ident) {
                    own.default = Some((Default::default(), given.ty.clone()));
                }
            }
            GenericArgument::Constraint(given) => {
                if let Some(own) = ancestor.associated_type(&given.ident) {
                    own.bounds.extend(given.bounds.iter().cloned());
                }
            }
            _ => {}
        }
    }
}
