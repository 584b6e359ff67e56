//! Finding the mocks that `#[automock]` and `mock!` declare.

use syn::visit::{self, Visit};
use syn::{
    Attribute, ForeignItem, Generics, ImplItem, Item, ItemForeignMod, ItemImpl, ItemMod, ItemTrait, ItemUse, Macro,
    Meta, Signature, TraitItem,
};

use super::declaration::{Declaration, Options};
use super::signature::{self, Surroundings};
use super::{Method, Mock, Origin};
use crate::report::Finding;
use crate::source::attributes::{Applied, applied, is_absent_from_tests};
use crate::source::syntax::{as_path, last_name, segments, span, type_name};
use crate::source::{FileId, Place, Span, macros};
use crate::survey::Survey;
use crate::survey::names::{Namespace, Target};

pub fn find(survey: &mut Survey) {
    let mut found = Found::default();
    for (file, source) in survey.sources.iter().enumerate() {
        Finder { survey, file, found: &mut found }.visit_file(&source.syntax);
    }
    survey.unreadable.extend(found.problems);
    for (file, item) in found.doubled {
        let scope = survey.names.scope_at(Place { file, offset: item.start });
        for import in &mut survey.names.scopes[scope].imports {
            import.is_doubled |= item.contains(&import.place.offset);
        }
    }
    for (id, mock) in found.mocks.iter().enumerate() {
        let scope = survey.names.scope_at(mock.place);
        survey.names.scopes[scope].items.insert((Namespace::Type, mock.name.clone()), Target::Mock(id));
    }
    for mock in &mut found.mocks {
        if let Origin::Module { attribute, module, is_replaceable } = &mut mock.origin {
            *is_replaceable = can_replace(survey, mock.place.file, attribute, module);
        }
    }
    survey.mocks = found.mocks;
}

/// A strict spy blocks the real function in every build that has the attribute, while mockall leaves it callable.
fn can_replace(survey: &Survey, file: FileId, attribute: &Applied, module: &ItemMod) -> bool {
    let Some((braces, items)) = &module.content else { return false };
    let package = &survey.workspace.packages[survey.sources[file].package];
    let is_for_tests = attribute.is_under_test() || !package.ships_mockall();
    let spies_alike = items.iter().all(|item| match item {
        Item::Fn(function) => function.sig.constness.is_none(),
        other => !matches!(other, Item::Impl(_) | Item::Mod(_) | Item::ForeignMod(_) | Item::Macro(_)),
    });
    let scope = survey.names.scope_at(Place { file, offset: braces.span.open().byte_range().start });
    let is_called = survey.sources.iter().enumerate().any(|(file, source)| {
        let mut calls = RealCalls { survey, file, scope, is_found: false };
        calls.visit_file(&source.syntax);
        calls.is_found
    });
    is_for_tests && spies_alike && !is_called
}

/// Looks for a use of a module's own functions from outside it.
struct RealCalls<'s> {
    survey: &'s Survey<'s>,
    file: FileId,
    scope: usize,
    is_found: bool,
}

impl Visit<'_> for RealCalls<'_> {
    fn visit_expr(&mut self, expr: &syn::Expr) {
        if let Some(path) = as_path(expr)
            && let Some(Target::Item { scope, .. }) = self.survey.target(self.file, path, Namespace::Value)
        {
            let names = &self.survey.names;
            let user = names.module_of(names.scope_at(Place { file: self.file, offset: span(path).start }));
            self.is_found |= scope == self.scope && user != scope;
        }
        visit::visit_expr(self, expr);
    }

    fn visit_macro(&mut self, mac: &Macro) {
        macros::visit(self, mac);
    }
}

#[derive(Default)]
struct Found {
    mocks: Vec<Mock>,
    /// The `use` items under `#[double]`.
    doubled: Vec<(FileId, Span)>,
    problems: Vec<Finding>,
}

struct Finder<'s> {
    survey: &'s Survey<'s>,
    file: FileId,
    found: &'s mut Found,
}

impl Finder<'_> {
    /// One whose options cannot be read is left as it is, and so reported with the other leftovers.
    fn automock(&self, attributes: &[Attribute]) -> Option<(Applied, Options)> {
        let attribute = self.survey.attribute(self.file, attributes, "automock")?;
        let options = if let Meta::List(list) = &attribute.meta { list.parse_args().ok()? } else { Options::default() };
        Some((attribute, options))
    }

    fn method(&self, attributes: &[Attribute], signature: &Signature, surroundings: Surroundings) -> Option<Method> {
        let is_concretized = self.survey.attribute(self.file, attributes, "concretize").is_some();
        (!is_absent_from_tests(attributes)).then(|| {
            signature::method(self.survey, self.file, signature, Surroundings { is_concretized, ..surroundings })
        })
    }

    fn foreign_methods(&self, block: &ItemForeignMod) -> Vec<Method> {
        let methods = block.items.iter().filter_map(|item| match item {
            ForeignItem::Fn(own) => self.method(&own.attrs, &own.sig, Surroundings::default()),
            _ => None,
        });
        methods.collect()
    }

    fn add(&mut self, name: String, offset: usize, generics: &Generics, methods: Vec<Method>, origin: Origin) {
        let place = Place { file: self.file, offset };
        let type_parameters = generics.type_params().count();
        self.found.mocks.push(Mock { name, place, type_parameters, methods, origin });
    }
}

/// The surroundings of the methods under an `#[automock]`, which sees what the attributes above it have made of them.
fn surroundings(attributes: &[Attribute], automock: &Applied, generics: &Generics) -> Surroundings<'static> {
    let above = applied(attributes).into_iter().take_while(|other| span(&other.meta) != span(&automock.meta));
    let mut names = above.map(|attribute| segments(attribute.meta.path()).join("::"));
    Surroundings {
        returns_futures: names.any(|name| name.ends_with("async_trait") || name.starts_with("trait_variant")),
        is_in_generic: generics.type_params().next().is_some(),
        ..Surroundings::default()
    }
}

impl Visit<'_> for Finder<'_> {
    fn visit_item_trait(&mut self, item: &ItemTrait) {
        if let Some((attribute, options)) = self.automock(&item.attrs) {
            let types: Vec<_> = options.types.iter().map(|(_, name, ty)| (name.clone(), ty.clone())).collect();
            let surroundings =
                Surroundings { associated: &types, ..surroundings(&item.attrs, &attribute, &item.generics) };
            let methods = item.items.iter().filter_map(|member| match member {
                TraitItem::Fn(own) => self.method(
                    &own.attrs,
                    &own.sig,
                    Surroundings { is_provided: own.default.is_some(), ..surroundings },
                ),
                _ => None,
            });
            let name = format!("Mock{}", options.target.as_ref().unwrap_or(&item.ident));
            self.add(
                name,
                span(&item.ident).start,
                &item.generics,
                methods.collect(),
                Origin::Attribute(attribute, options),
            );
        }
        visit::visit_item_trait(self, item);
    }

    fn visit_item_impl(&mut self, item: &ItemImpl) {
        if let (Some((attribute, options)), Some(name)) = (self.automock(&item.attrs), type_name(&item.self_ty)) {
            let types = item.items.iter().filter_map(|member| match member {
                ImplItem::Type(own) => Some((own.ident.clone(), own.ty.clone())),
                _ => None,
            });
            let types: Vec<_> = types.collect();
            let surroundings =
                Surroundings { associated: &types, ..surroundings(&item.attrs, &attribute, &item.generics) };
            let methods = item.items.iter().filter_map(|member| match member {
                ImplItem::Fn(own) => self.method(&own.attrs, &own.sig, surroundings),
                _ => None,
            });
            let offset = span(&item.self_ty).start;
            self.add(
                format!("Mock{name}"),
                offset,
                &item.generics,
                methods.collect(),
                Origin::Attribute(attribute, options),
            );
        }
        visit::visit_item_impl(self, item);
    }

    fn visit_item_mod(&mut self, module: &ItemMod) {
        if let (Some((attribute, _)), Some((_, items))) = (self.automock(&module.attrs), &module.content) {
            let methods = items.iter().flat_map(|item| match item {
                Item::Fn(own) => Vec::from_iter(self.method(&own.attrs, &own.sig, Surroundings::default())),
                Item::ForeignMod(block) => self.foreign_methods(block),
                _ => Vec::new(),
            });
            let name = format!("mock_{}", module.ident);
            let offset = span(&module.ident).start;
            let origin = Origin::Module { attribute, module: Box::new(module.clone()), is_replaceable: false };
            self.add(name, offset, &Generics::default(), methods.collect(), origin);
        }
        visit::visit_item_mod(self, module);
    }

    fn visit_item_foreign_mod(&mut self, block: &ItemForeignMod) {
        if let Some((attribute, Options { module: Some(name), .. })) = self.automock(&block.attrs) {
            let origin = Origin::Extern { attribute, block: Box::new(block.clone()) };
            self.add(
                name.to_string(),
                span(&block.abi).start,
                &Generics::default(),
                self.foreign_methods(block),
                origin,
            );
        }
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        if self.survey.attribute(self.file, &item.attrs, "double").is_some() {
            self.found.doubled.push((self.file, span(item)));
        }
    }

    fn visit_macro(&mut self, mac: &Macro) {
        if !self.survey.is_mock_macro(self.file, mac) {
            return macros::visit(self, mac);
        }
        let offset = span(&mac.path).start;
        let declaration: Declaration = match mac.parse_body() {
            Ok(declaration) => declaration,
            Err(error) => {
                return self.found.problems.push(Finding::problem(
                    self.survey.location(Place { file: self.file, offset }),
                    format!("this `{}!` cannot be read: {error}", last_name(&mac.path)),
                    "write it as `mock! { pub Name { .. } impl Trait for Name { .. } }`",
                ));
            }
        };
        let types: Vec<_> = declaration.blocks.iter().flat_map(|block| block.members.types.clone()).collect();
        let surroundings = Surroundings {
            associated: &types,
            is_in_generic: declaration.generics.type_params().next().is_some(),
            ..Surroundings::default()
        };
        let blocks = declaration.blocks.iter().filter(|block| !is_absent_from_tests(&block.attributes));
        let functions = declaration.inherent.functions.iter().chain(blocks.flat_map(|block| &block.members.functions));
        let methods = functions.filter_map(|own| self.method(&own.attributes, &own.signature, surroundings)).collect();
        let name = format!("Mock{}", declaration.name);
        let generics = declaration.generics.clone();
        let origin = Origin::Macro { call: mac.clone(), declaration: Box::new(declaration) };
        self.add(name, offset, &generics, methods, origin);
    }
}
