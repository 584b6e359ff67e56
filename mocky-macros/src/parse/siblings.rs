//! Under `#[mocky(siblings)]`, each mocked type of a module stands for its mock in the others' signatures.
//!
//! ```text
//! impl Client { fn download(&self) -> Result<Download, Error> { .. } }
//! // is mocked as
//! impl MockClient { fn download(&self) -> Result<MockDownload, Error> { .. } }
//! ```

use proc_macro2::Ident;
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, GenericParam, ImplItem, Item, ItemImpl, ItemType, Path, Type};

use crate::model::items::hierarchy::mock_name;
use crate::syntax::generics::FlatGenerics;
use crate::syntax::substitution::Substitution;
use crate::syntax::types::{generic_arguments, path_of, type_at, with_generic_arguments};

/// Rewrites the blocks of each of `types`, which are those that the module called `name` mocks.
pub fn swap(name: &Ident, items: &[Item], types: &mut [(Ident, Vec<ItemImpl>)]) {
    let all: Vec<_> = types.iter().map(|(real, _)| real.clone()).collect();
    for (real, blocks) in types {
        for block in blocks {
            let siblings = all.iter().filter(|other| *other != real).cloned().collect();
            Swap { module: name, items, siblings, swapped: Vec::new(), open_aliases: Vec::new() }.block(block);
        }
    }
}

struct Swap<'m> {
    module: &'m Ident,
    items: &'m [Item],
    siblings: Vec<Ident>,
    swapped: Vec<Ident>,
    /// Those being expanded, so that one which names itself ends.
    open_aliases: Vec<Ident>,
}

impl<'m> Swap<'m> {
    fn block(mut self, block: &mut ItemImpl) {
        if let Some((path, _)) = &mut block.trait_ {
            // A trait fixes its signatures. A sibling can change only where the impl chose it, as in `From<Download>`
            // or `type Item = Download`.
            self.visit_path_mut(path);
            for member in &mut block.items {
                if let ImplItem::Type(own) = member {
                    self.visit_type_mut(&mut own.ty);
                }
            }
            self.siblings = std::mem::take(&mut self.swapped);
        }
        for member in &mut block.items {
            if let ImplItem::Fn(own) = member {
                self.visit_signature_mut(&mut own.sig);
            }
        }
    }

    /// The name of the module's item that this path leads to, if it may lead to one.
    fn local_name<'p>(&self, path: &'p Path) -> Option<&'p Ident> {
        let mut names = path.segments.iter().rev().map(|segment| &segment.ident);
        let last = names.next()?;
        let parent = names.next();
        let root = names.next_back();
        let is_local = match (parent, root) {
            (None, _) => true,
            (Some(parent), None) => parent == "self",
            (Some(parent), Some(root)) => parent == self.module && (root == "crate" || root == "super"),
        };
        is_local.then_some(last)
    }

    fn alias(&self, name: &Ident) -> Option<&'m ItemType> {
        let mut aliases =
            self.items.iter().filter_map(|item| if let Item::Type(own) = item { Some(own) } else { None });
        aliases.find(|alias| alias.ident == *name && !self.open_aliases.contains(name))
    }

    /// The arguments that a use of the type leaves to their defaults, which its mock does not have.
    fn defaults(&self, name: &Ident, path: &Path) -> Vec<GenericArgument> {
        let declared = self.items.iter().find_map(|item| match item {
            Item::Struct(own) if own.ident == *name => Some(&own.generics),
            Item::Enum(own) if own.ident == *name => Some(&own.generics),
            _ => None,
        });
        let given = generic_arguments(path).filter(|own| !matches!(own, GenericArgument::Lifetime(_))).count();
        let defaults = declared.into_iter().flat_map(|generics| &generics.params).filter_map(|own| match own {
            GenericParam::Lifetime(_) => None,
            GenericParam::Type(own) => Some(own.default.clone().map(|(_, ty)| GenericArgument::Type(ty))),
            GenericParam::Const(own) => Some(own.default.clone().map(|(_, value)| GenericArgument::Const(value))),
        });
        defaults.skip(given).flatten().collect()
    }
}

impl VisitMut for Swap<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        let local = path_of(ty).and_then(|path| Some((path.clone(), self.local_name(path)?.clone())));
        match local {
            Some((path, name)) if self.siblings.contains(&name) => {
                let arguments = generic_arguments(&path).cloned().chain(self.defaults(&name, &path));
                let path = with_generic_arguments(&mock_name(&name).into(), arguments);
                *ty = type_at(path);
                self.swapped.push(name);
            }
            Some((path, name)) => {
                if let Some(alias) = self.alias(&name) {
                    let mut target = (*alias.ty).clone();
                    let before = self.swapped.len();
                    self.open_aliases.push(name);
                    self.visit_type_mut(&mut target);
                    self.open_aliases.pop();
                    if self.swapped.len() > before {
                        Substitution::new(&FlatGenerics::new(&alias.generics), &path).visit_type_mut(&mut target);
                        *ty = target;
                    }
                }
            }
            None => {}
        }
        visit_mut::visit_type_mut(self, ty);
    }

    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
    fn visit_pat_mut(&mut self, _: &mut syn::Pat) {}
}
