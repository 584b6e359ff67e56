//! The impl blocks of one type as one mock.

use proc_macro2::Ident;
use quote::{ToTokens, format_ident, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, GenericArgument, GenericParam, ImplItem, ItemImpl, Path, Type, Visibility};

use super::declared::is_declaration;
use super::input::errors::Errors;
use super::members::{assign_fields, method};
use super::method_bounds::{bounds_needed_by_mock, bounds_of_other_instantiations};
use crate::model::context::SignatureContext;
use crate::model::items::mock::{Member, Mock, MockImpl};
use crate::model::method::Obvious;
use crate::model::runtime::Runtime;
use crate::model::scope::TypeScope;
use crate::syntax::bounds::{is_lifetime, name_of, predicate_mentions};
use crate::syntax::generics::FlatGenerics;
use crate::syntax::guess;
use crate::syntax::lifetimes::{self};
use crate::syntax::names::{self_ident, unraw};
use crate::syntax::resolve::AssociatedType;
use crate::syntax::search::mentions;
use crate::syntax::substitution::Substitution;
use crate::syntax::types::{
    generic_arguments, ident_of, is_self, last_name, parsed, path_of, peel, type_at, with_generic_arguments,
};

/// The struct to make.
pub struct Header {
    pub name: Ident,
    pub visibility: Visibility,
    pub attributes: Vec<Attribute>,
    /// From `mock!`, whose blocks are the mock's own; otherwise they are a real type's.
    pub declared: Option<FlatGenerics>,
}

/// The path of the type that a block is for, if a mock can be named after it.
pub fn type_path<'b>(block: &'b ItemImpl, errors: &mut Errors) -> Option<&'b Path> {
    if let Some(negation) = &block.modifiers.polarity {
        errors.at(negation, "a negative impl has no methods to mock: remove the attribute");
        return None;
    }
    let path = path_of(&block.self_ty)
        .filter(|path| !path.get_ident().is_some_and(|name| FlatGenerics::new(&block.generics).names().contains(name)));
    if path.is_none() {
        errors.at(
            &block.self_ty,
            "mocky needs a named type here to make a mock of: put `#[mocky]` on the trait, or use `mocky::mock!`",
        );
    }
    path
}

/// Makes `'_` in an impl's header a parameter, so that other items can spell the same type.
pub fn name_lifetimes(block: &mut ItemImpl) {
    let mut fresh = Vec::new();
    let walk = |rewriter: &mut lifetimes::Rewriter<'_>| {
        rewriter.visit_type_mut(&mut block.self_ty);
        block.trait_.iter_mut().for_each(|(path, _)| rewriter.visit_path_mut(path));
    };
    lifetimes::rewrite(walk, |position| {
        let name = position.name.is_none().then(|| lifetimes::named(&format!("'__elided{}", fresh.len())));
        fresh.extend(name.clone());
        name
    });
    for name in fresh {
        block.generics.params.insert(0, GenericParam::Lifetime(syn::LifetimeParam::new(name)));
    }
}

pub fn associated_types(block: &ItemImpl) -> Vec<AssociatedType> {
    let own = block.items.iter().filter_map(|member| if let ImplItem::Type(own) = member { Some(own) } else { None });
    own.map(|own| AssociatedType {
        name: own.ident.clone(),
        generics: FlatGenerics::new(&own.generics),
        value: own.ty.clone(),
    })
    .collect()
}

/// Every block is for the same type, and has passed [`type_path`].
pub fn mock(header: Header, mut blocks: Vec<ItemImpl>, runtime: &Runtime, errors: &mut Errors) -> Mock {
    blocks.iter_mut().for_each(name_lifetimes);
    let Header { name, visibility, attributes, declared } = header;
    let is_real = declared.is_none();
    let mut generics =
        declared.unwrap_or_else(|| FlatGenerics { parameters: parameters(&blocks), predicates: Vec::new() });
    blocks.iter_mut().for_each(|block| adopt_names(block, &generics));

    // The struct can rely on what every block does.
    let each: Vec<_> = blocks
        .iter()
        .map(|block| {
            FlatGenerics::new(&block.generics)
                .restricted(|own| generics.parameters.iter().any(|other| name_of(other) == name_of(own)))
        })
        .collect();
    let own_type = [self_ident()];
    let common = each.iter().take(usize::from(is_real)).flat_map(|first| &first.predicates).filter(|predicate| {
        each.iter().all(|block| block.predicates.contains(predicate))
            && lifetimes::in_predicate(predicate).is_empty()
            && !predicate_mentions(predicate, &own_type)
    });
    generics.predicates.extend(common.cloned());
    generics.predicates.retain(|predicate| lifetimes::in_predicate(predicate).is_empty());
    for parameter in generics.names() {
        generics.require_static(&parameter);
    }
    allow_unsized(&mut generics, &blocks);

    let associated: Vec<_> = blocks.iter().flat_map(associated_types).collect();
    for member in blocks.iter().flat_map(|block| &block.items) {
        if let ImplItem::Fn(own) = member {
            generics.predicates.extend(bounds_needed_by_mock(&own.sig, &generics, &associated));
        }
    }
    let joined = ImplsParser { name: &name, generics: &generics, associated: &associated, is_real, runtime };
    let mut impls: Vec<_> = blocks.iter().map(|block| joined.mock_impl(block.clone(), errors)).collect();
    assign_fields(&mut impls, errors);
    Mock { name, visibility, attributes, generics, impls, wrapper: None, glob_imports: Vec::new(), is_strict: false }
}

/// Lets the mock have the slices, strings and trait objects that blocks give the real type as arguments.
fn allow_unsized(generics: &mut FlatGenerics, blocks: &[ItemImpl]) {
    let is_unsized = |ty: &Type| {
        matches!(peel(ty), Type::Slice(_) | Type::TraitObject(_))
            || guess::is_named(ty, "str")
            || guess::is_std_unsized(ty)
    };
    for block in blocks {
        for (argument, parameter) in type_arguments(block).zip(generics.parameters.clone()) {
            let name = name_of(&parameter);
            if matches!(argument, GenericArgument::Type(ty) if is_unsized(ty)) && !generics.may_be_unsized(name) {
                generics.predicates.extend(syn::parse2(quote!(#name: ?::core::marker::Sized)));
            }
        }
    }
}

fn type_arguments(block: &ItemImpl) -> impl Iterator<Item = &GenericArgument> {
    path_of(&block.self_ty).into_iter().flat_map(generic_arguments)
}

/// The block's parameter that is exactly this argument of its type.
fn parameter_at<'g>(argument: &GenericArgument, generics: &'g FlatGenerics) -> Option<&'g GenericParam> {
    generics.parameters.iter().find(|parameter| match argument {
        GenericArgument::Lifetime(lifetime) => is_lifetime(parameter) && *name_of(parameter) == lifetime.ident,
        GenericArgument::Type(ty) => !is_lifetime(parameter) && ident_of(ty) == Some(name_of(parameter)),
        _ => false,
    })
}

/// One parameter per argument of the real type, so that the mock can stand in under its name.
fn parameters(blocks: &[ItemImpl]) -> Vec<GenericParam> {
    let longest =
        blocks.iter().map(|block| type_arguments(block).collect::<Vec<_>>()).max_by_key(Vec::len).unwrap_or_default();
    let mut parameters: Vec<GenericParam> = Vec::new();
    for (position, argument) in longest.into_iter().enumerate() {
        let named = blocks.iter().find_map(|block| {
            parameter_at(type_arguments(block).nth(position)?, &FlatGenerics::new(&block.generics)).cloned()
        });
        let fresh = format_ident!("__T{position}");
        let parameter = named.filter(|named| !parameters.iter().any(|earlier| name_of(earlier) == name_of(named)));
        parameters.push(parameter.unwrap_or_else(|| match argument {
            GenericArgument::Lifetime(_) => {
                GenericParam::Lifetime(syn::LifetimeParam::new(lifetimes::named(&format!("'__t{position}"))))
            }
            GenericArgument::Const(value) => {
                let is_bool = matches!(value, syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Bool(_), .. }));
                let ty = if is_bool { quote!(bool) } else { quote!(usize) };
                syn::parse2(quote!(const #fresh: #ty)).unwrap_or_else(|_| GenericParam::Type(fresh.into()))
            }
            _ => GenericParam::Type(fresh.into()),
        }));
    }
    parameters
}

/// Renames a block's parameters to the struct's, since its methods become the struct's fields.
fn adopt_names(block: &mut ItemImpl, generics: &FlatGenerics) {
    let own = FlatGenerics::new(&block.generics);
    let mut renames: Vec<(&GenericParam, &Ident)> = Vec::new();
    for (argument, wanted) in type_arguments(block).zip(&generics.parameters) {
        let parameter =
            parameter_at(argument, &own).filter(|parameter| !renames.iter().any(|(earlier, _)| earlier == parameter));
        renames.extend(parameter.map(|parameter| (parameter, name_of(wanted))));
    }
    renames.retain(|(parameter, wanted)| name_of(parameter) != *wanted);
    if renames.is_empty() {
        return;
    }
    let pairs = renames.iter().map(|(parameter, wanted)| match parameter {
        GenericParam::Lifetime(_) => (*parameter, GenericArgument::Lifetime(lifetimes::named(&format!("'{wanted}")))),
        _ => (*parameter, GenericArgument::Type(parsed(wanted.to_token_stream()))),
    });
    Substitution::from_pairs(&own, pairs.collect()).visit_item_impl_mut(block);
    for declared in &mut block.generics.params {
        let (GenericParam::Type(syn::TypeParam { ident, .. }) | GenericParam::Const(syn::ConstParam { ident, .. })) =
            declared
        else {
            continue;
        };
        if let Some((_, wanted)) =
            renames.iter().find(|(parameter, _)| !is_lifetime(parameter) && name_of(parameter) == ident)
        {
            *ident = (*wanted).clone();
        }
    }
}

/// Replaces the real type, where a signature names it, with `Self` or with the mock.
struct ReplaceRealType<'u> {
    real: &'u Path,
    mock: &'u Ident,
    /// Those that the mock has, where there is a real type that may have more.
    associated: Option<&'u [AssociatedType]>,
}

impl VisitMut for ReplaceRealType<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        let names_real = |path: &&Path| {
            let names = |path: &Path| {
                path.segments
                    .iter()
                    .map(|segment| segment.ident.clone())
                    .skip_while(|name| name == "self")
                    .collect::<Vec<_>>()
            };
            // A use that leans on the real type's defaults stays, since the mock cannot know them.
            let count = |path: &Path| {
                generic_arguments(path).filter(|own| !matches!(own, GenericArgument::Lifetime(_))).count()
            };
            names(self.real).ends_with(&names(path)) && !names(path).is_empty() && count(path) == count(self.real)
        };
        // The mock lacks the trait of `<Self as Iterator>::Item`, unless that impl is mocked too.
        if let Type::Path(syn::TypePath { qself: Some(qself), path, .. }) = ty
            && (is_self(&qself.ty) || path_of(&qself.ty).filter(names_real).is_some())
            && self.associated.is_some_and(|mocked| !mocked.iter().any(|own| own.name == last_name(path)))
        {
            if is_self(&qself.ty) {
                *qself.ty = parsed(self.real.to_token_stream());
            }
            return self.visit_path_mut(path);
        }
        let Some(path) = path_of(ty).filter(names_real) else { return visit_mut::visit_type_mut(self, ty) };
        if generic_arguments(path).eq(generic_arguments(self.real)) {
            *ty = parsed(quote!(Self));
        } else {
            let path = with_generic_arguments(&self.mock.clone().into(), generic_arguments(path).cloned());
            *ty = type_at(path);
            visit_mut::visit_type_mut(self, ty);
        }
    }

    fn visit_block_mut(&mut self, _: &mut syn::Block) {}
    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
    fn visit_pat_mut(&mut self, _: &mut syn::Pat) {}
}

/// What is known of the mock as a whole while each of its impl blocks is read.
struct ImplsParser<'j> {
    name: &'j Ident,
    generics: &'j FlatGenerics,
    associated: &'j [AssociatedType],
    is_real: bool,
    runtime: &'j Runtime,
}

impl ImplsParser<'_> {
    fn mock_impl(&self, mut block: ItemImpl, errors: &mut Errors) -> MockImpl {
        let real = (*block.self_ty).clone();
        let real_trait = block.trait_.clone().map(|(path, _)| path);
        let self_path = with_generic_arguments(&self.name.clone().into(), type_arguments(&block).cloned());
        let self_type = type_at(self_path);
        if let Some(real) = path_of(&real) {
            // The blocks of `mock!` have no real type to fall back on.
            let associated = self.is_real.then_some(self.associated);
            ReplaceRealType { real, mock: self.name, associated }.visit_item_impl_mut(&mut block);
        }
        for member in block.items.iter_mut().filter(|_| real_trait.is_none()) {
            if let ImplItem::Fn(own) = member {
                let needed = bounds_of_other_instantiations(&own.sig, self.name, self.generics);
                needed.into_iter().for_each(|bound| own.sig.generics.make_where_clause().predicates.push(bound));
            }
        }

        let mut generics = FlatGenerics::new(&block.generics);
        let own_names = generics.names();
        let is_shared = |parameter: &GenericParam| !is_lifetime(parameter) && own_names.contains(name_of(parameter));
        let mut scope = TypeScope::new(self.runtime, self.generics.restricted(is_shared));
        scope.erased.extend(own_names.iter().filter(|name| !self.generics.names().contains(name)).cloned());
        scope.explicit.extend(self.generics.lifetimes().is_empty().then(|| self.name.clone()));
        scope.local_predicates =
            generics.predicates.iter().filter(|own| !self.generics.predicates.contains(own)).cloned().collect();
        let missing: Vec<_> =
            scope.nameable.predicates.iter().filter(|shared| !generics.predicates.contains(shared)).cloned().collect();
        generics.predicates.extend(missing);
        for name in scope.erased.iter().filter(|name| mentions(&self_type, std::slice::from_ref(name))) {
            generics.require_static(name);
        }

        let trait_path = block.trait_.as_ref().map(|(path, _)| path.clone());
        let associated = [&associated_types(&block)[..], self.associated].concat();
        let context = SignatureContext {
            scope,
            self_type: Some(self_type.clone()),
            associated,
            in_trait: false,
            is_spied: false,
            may_promise_send: false,
        };
        let is_unsafe = block.unsafety.is_some();
        let attributes: Vec<_> =
            block.attrs.iter().filter(|attribute| guess::rewrites_async(attribute)).cloned().collect();
        let stays_async = !attributes.is_empty();
        let mut mock_impl = MockImpl {
            trait_name: trait_path.as_ref().and_then(|path| path.segments.last()).map(|last| unraw(&last.ident)),
            trait_path,
            attributes,
            is_unsafe,
            generics,
            self_type,
            members: Vec::new(),
            provided_consts: Vec::new(),
            methods: Vec::new(),
            originals: None,
            defers_to_handle: false,
        };
        for member in block.items {
            match member {
                ImplItem::Fn(own) if self.is_real || is_declaration(&own) => {
                    let mut method = method(&own.attrs, &own.sig, false, &context, errors);
                    method.visibility = own.vis;
                    method.asynchrony.iter_mut().for_each(|asynchrony| asynchrony.stays_async = stays_async);
                    if mock_impl.implements("Clone") && own.sig.ident == "clone" {
                        method.obvious = Some(Obvious::Handle);
                    }
                    mock_impl.methods.push(method);
                }
                ImplItem::Type(own) => {
                    mock_impl.members.push(Member::Type { name: own.ident, generics: own.generics, value: own.ty })
                }
                ImplItem::Const(syn::ImplItemConst { vis, ident, ty, .. }) if self.is_real => {
                    let is_own_type = mentions(&ty, &[self_ident(), self.name.clone()]);
                    let real_trait = real_trait.iter();
                    let value = (!is_own_type).then(|| quote!(<#real #(as #real_trait)*>::#ident));
                    mock_impl.members.push(Member::Const { visibility: vis, name: ident, ty, value });
                }
                other if !self.is_real => mock_impl.members.push(Member::Verbatim(other.into_token_stream())),
                _ => {}
            }
        }
        mock_impl
    }
}
