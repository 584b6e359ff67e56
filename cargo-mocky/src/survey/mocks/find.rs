//! Finding the mocks that `#[automock]` and `mock!` declare.

use syn::ext::IdentExt;
use syn::visit::{self, Visit};
use syn::{
    Attribute, ForeignItem, Generics, Ident, ImplItem, Item, ItemForeignMod, ItemImpl, ItemMod, ItemTrait, ItemUse,
    Macro, Meta, Signature, TraitItem, Type, Visibility,
};

use super::declaration::{Declaration, Function, Options, TraitBlock};
use super::modules::can_replace;
use super::signature::{self, Surroundings};
use super::{Method, Mock, Origin};
use crate::report::Finding;
use crate::source::attributes::{Applied, applied, conditions, is_absent_from_tests};
use crate::source::syntax::{compact, last_name, segments, span, type_name};
use crate::source::{FileId, Place, Span, macros};
use crate::survey::Survey;
use crate::survey::names::{Namespace, Target};

const BUILT_IN: [&str; 3] = ["Clone", "Debug", "Default"];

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
            *is_replaceable = mock.methods.iter().all(|method| method.boxed_result.is_none())
                && can_replace(survey, mock.place.file, attribute, module);
        }
    }
    survey.mocks = found.mocks;
    for (place, item) in found.built_in {
        if let Type::Path(named) = &*item.self_ty
            && let Some(mock) = survey.mock_named(place, &segments(&named.path))
            && last_name(&named.path) == survey.mocks[mock].name
        {
            survey.mocks[mock].handwritten.push((place, item));
        }
    }
}

#[derive(Default)]
struct Found {
    mocks: Vec<Mock>,
    /// The `use` items under `#[double]`.
    doubled: Vec<(FileId, Span)>,
    /// The impls of the traits that every mock of mocky's has.
    built_in: Vec<(Place, ItemImpl)>,
    problems: Vec<Finding>,
}

struct Finder<'s> {
    survey: &'s Survey<'s>,
    file: FileId,
    found: &'s mut Found,
}

impl Finder<'_> {
    /// One whose options cannot be read is left as it is, and so reported with the other leftovers.
    fn automocks(&self, attributes: &[Attribute]) -> Vec<(Applied, Options)> {
        let with_options = |attribute: Applied| {
            let options =
                if let Meta::List(list) = &attribute.meta { list.parse_args().ok()? } else { Options::default() };
            Some((attribute, options))
        };
        self.survey.attributes(self.file, attributes, "automock").into_iter().filter_map(with_options).collect()
    }

    fn method(
        &self,
        attributes: &[Attribute],
        visibility: &Visibility,
        signature: &Signature,
        outer: Surroundings,
    ) -> Option<Method> {
        let concretize = self.survey.attribute(self.file, attributes, "concretize");
        let surroundings = Surroundings {
            concretize: concretize.as_ref(),
            conditions: &[outer.conditions, &conditions(attributes)].concat(),
            start: if let Visibility::Inherited = visibility { span(signature) } else { span(visibility) }.start,
            ..outer
        };
        (!is_absent_from_tests(attributes)).then(|| signature::method(self.survey, self.file, signature, surroundings))
    }

    fn foreign_methods(&self, block: &ItemForeignMod) -> Vec<Method> {
        let methods = block.items.iter().filter_map(|item| match item {
            ForeignItem::Fn(own) => self.method(&own.attrs, &own.vis, &own.sig, Surroundings::default()),
            _ => None,
        });
        methods.collect()
    }

    fn declared_methods(&self, declaration: &Declaration) -> Vec<Method> {
        let types: Vec<_> = declaration.blocks.iter().flat_map(|block| block.members.types.clone()).collect();
        let outer =
            Surroundings { associated: &types, generics: Some(&declaration.generics), ..Surroundings::default() };
        let method = |own: &Function, outer| self.method(&own.attributes, &own.visibility, &own.signature, outer);
        let inherent = declaration.inherent.functions.iter();
        let mut methods: Vec<_> =
            inherent.filter_map(|own| method(own, Surroundings { is_inherent: true, ..outer })).collect();
        for block in declaration.blocks.iter().filter(|block| !is_absent_from_tests(&block.attributes)) {
            let conditions = conditions(&block.attributes);
            for function in &block.members.functions {
                let has_twin = |other: &TraitBlock| {
                    other.arguments() != block.arguments()
                        && other.members.functions.iter().any(|own| own.signature.ident == function.signature.ident)
                };
                let instance = block.arguments().filter(|_| declaration.blocks.iter().any(has_twin));
                let outer = Surroundings { conditions: &conditions, ..outer };
                let found = self.method(&function.attributes, &function.visibility, &function.signature, outer);
                methods.extend(found.map(|method| match instance {
                    Some(instance) => method.for_instance(instance),
                    None => method,
                }));
            }
        }
        methods
    }

    fn add(&mut self, name: String, offset: usize, generics: &Generics, methods: Vec<Method>, origin: Origin) {
        self.found.mocks.push(Mock {
            id: self.found.mocks.len(),
            name,
            place: Place { file: self.file, offset },
            type_parameters: generics.type_params().count(),
            methods,
            origin,
            handwritten: Vec::new(),
        });
    }
}

/// What surrounds the methods under an `#[automock]`, which sees what the attributes above it have made of them.
fn surroundings<'a>(attributes: &[Attribute], automock: &Applied, generics: &'a Generics) -> Surroundings<'a> {
    let above = applied(attributes).into_iter().take_while(|other| span(&other.meta) != span(&automock.meta));
    let mut names = above.map(|attribute| segments(attribute.meta.path()).join("::"));
    Surroundings {
        returns_futures: names.any(|name| name.ends_with("async_trait") || name.starts_with("trait_variant")),
        generics: Some(generics),
        ..Surroundings::default()
    }
}

impl Visit<'_> for Finder<'_> {
    fn visit_item_trait(&mut self, item: &ItemTrait) {
        let attributes = self.automocks(&item.attrs);
        if let Some((attribute, options)) = attributes.first() {
            // A type that depends on the condition is unknown.
            let is_settled = |(_, name, ty): &&(Span, Ident, Type)| {
                let mut all = attributes.iter().flat_map(|(_, options)| &options.types);
                all.all(|(_, other, value)| other != name || compact(value) == compact(ty))
            };
            let types: Vec<_> =
                options.types.iter().filter(is_settled).map(|(_, name, ty)| (name.clone(), ty.clone())).collect();
            let outer = Surroundings { associated: &types, ..surroundings(&item.attrs, attribute, &item.generics) };
            let methods = item.items.iter().filter_map(|member| {
                let TraitItem::Fn(own) = member else { return None };
                let outer = Surroundings { is_provided: own.default.is_some(), ..outer };
                self.method(&own.attrs, &Visibility::Inherited, &own.sig, outer)
            });
            let methods = methods.collect();
            let name = format!("Mock{}", options.target.as_ref().unwrap_or(&item.ident).unraw());
            let origin = Origin::Attribute { attributes, item: Box::new(Item::Trait(item.clone())) };
            self.add(name, span(&item.ident).start, &item.generics, methods, origin);
        }
        visit::visit_item_trait(self, item);
    }

    fn visit_item_impl(&mut self, item: &ItemImpl) {
        let attributes = self.automocks(&item.attrs);
        if let (Some((attribute, _)), Some(name)) = (attributes.first(), type_name(&item.self_ty)) {
            let types = item.items.iter().filter_map(|member| match member {
                ImplItem::Type(own) => Some((own.ident.clone(), own.ty.clone())),
                _ => None,
            });
            let outer = Surroundings {
                associated: &types.collect::<Vec<_>>(),
                is_inherent: item.trait_.is_none(),
                ..surroundings(&item.attrs, attribute, &item.generics)
            };
            let methods = item.items.iter().filter_map(|member| match member {
                ImplItem::Fn(own) => self.method(&own.attrs, &own.vis, &own.sig, outer),
                _ => None,
            });
            let methods = methods.collect();
            let origin = Origin::Attribute { attributes, item: Box::new(Item::Impl(item.clone())) };
            self.add(format!("Mock{name}"), span(&item.self_ty).start, &item.generics, methods, origin);
        }
        if item.trait_.as_ref().is_some_and(|(path, _)| BUILT_IN.contains(&last_name(path).as_str())) {
            self.found.built_in.push((Place { file: self.file, offset: span(&item.self_ty).start }, item.clone()));
        }
        visit::visit_item_impl(self, item);
    }

    fn visit_item_mod(&mut self, module: &ItemMod) {
        if let (Some((attribute, _)), Some((_, items))) = (self.automocks(&module.attrs).pop(), &module.content) {
            let methods = items.iter().flat_map(|item| match item {
                Item::Fn(own) => Vec::from_iter(self.method(
                    &own.attrs,
                    &own.vis,
                    &own.sig,
                    Surroundings { is_inherent: true, ..Surroundings::default() },
                )),
                Item::ForeignMod(block) => self.foreign_methods(block),
                _ => Vec::new(),
            });
            let name = format!("mock_{}", module.ident.unraw());
            let origin = Origin::Module { attribute, module: Box::new(module.clone()), is_replaceable: false };
            self.add(name, span(&module.ident).start, &Generics::default(), methods.collect(), origin);
        }
        visit::visit_item_mod(self, module);
    }

    fn visit_item_foreign_mod(&mut self, block: &ItemForeignMod) {
        if let Some((attribute, Options { module: Some(name), .. })) = self.automocks(&block.attrs).pop() {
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
                return self.found.problems.push(self.survey.problem(
                    Place { file: self.file, offset },
                    format!("this `{}!` cannot be read: {error}", last_name(&mac.path)),
                    "write it as `mock! { pub Name { .. } impl Trait for Name { .. } }`",
                ));
            }
        };
        let methods = self.declared_methods(&declaration);
        let name = format!("Mock{}", declaration.name.unraw());
        let generics = declaration.generics.clone();
        let origin = Origin::Macro { call: mac.clone(), declaration: Box::new(declaration) };
        self.add(name, offset, &generics, methods, origin);
    }
}
