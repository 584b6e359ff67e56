//! A trait and its supertraits as one mock.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::visit_mut::VisitMut;
use syn::{
    Attribute, GenericArgument, GenericParam, ItemTrait, Path, PredicateType, TraitItem, TraitItemType, Type,
    TypeParamBound, Visibility, WherePredicate,
};

use super::Errors;
use super::marks::{self, Strip};
use super::members::{assign_fields, method, mock_doc};
use super::options::MockOptions;
use crate::model::lineage::{Ancestor, Lineage, mock_name, reexport_name};
use crate::model::method::Surroundings;
use crate::model::opaque_result::Concrete;
use crate::model::vocabulary::Vocabulary;
use crate::model::{Member, Mock, Originals, Part, Runtime, Wrapper, original_name};
use crate::syntax::bounds::{
    Flat, is_common, is_lifetime, is_marker, is_static, predicate, predicate_mentions, traits,
};
use crate::syntax::known::from_std;
use crate::syntax::lifetimes;
use crate::syntax::listed::Listed;
use crate::syntax::names::{derived, plain};
use crate::syntax::substitute::{Arguments, Associated, Outside, associated_path};
use crate::syntax::types::{
    any_part, generic_arguments, ident_of, is_self, last_name, mentions, parsed, path_of, type_arguments,
    with_generic_arguments,
};

/// The trait with its supertraits, and with the values that the options give.
pub fn lineage(item: ItemTrait, inherited: Vec<Ancestor>, options: &MockOptions, errors: &mut Errors) -> Lineage {
    let name = &item.ident;
    let mock = options.name.clone().unwrap_or_else(|| mock_name(name));
    let arguments = Flat::new(&item.generics).arguments();
    let path = path_of(&parsed(quote!(#name<#arguments>)))
        .filter(|_| !arguments.is_empty())
        .cloned()
        .unwrap_or_else(|| name.clone().into());
    let members: Vec<_> = item
        .items
        .iter()
        .filter_map(|member| if let TraitItem::Fn(own) = member { Some(plain(&own.sig.ident)) } else { None })
        .listed();
    let own = Ancestor { id: format!("{name} {}", members.join(" ")), path, originals: None, item };
    let mut ancestors = [vec![own], inherited].concat();

    for given in &options.consts.0 {
        let mut consts = ancestors.iter_mut().flat_map(|ancestor| &mut ancestor.item.items);
        match consts.find_map(|member| {
            if let TraitItem::Const(own) = member { (own.ident == given.name).then_some(own) } else { None }
        }) {
            Some(own) => {
                own.default = Some((Default::default(), given.value.clone()));
                own.attrs.push(super::members::doc(GIVEN));
            }
            None => errors
                .at(&given.name, format!("the trait has no const `{}`: check its spelling, or remove it", given.name)),
        }
    }
    for given in &options.types.0 {
        let mut types = ancestors.iter_mut().flat_map(|ancestor| &mut ancestor.item.items);
        match types.find_map(|member| {
            if let TraitItem::Type(own) = member { (own.ident == given.name).then_some(own) } else { None }
        }) {
            Some(own) => {
                // The option may call a generic associated type's parameters by other names.
                let (mut value, written, declared) =
                    (given.value.clone(), Flat::new(&given.generics), Flat::new(&own.generics).arguments());
                if let Some(path) = path_of(&parsed(quote!(Declared<#declared>))) {
                    Arguments::new(&written, path).visit_type_mut(&mut value);
                }
                own.default = Some((Default::default(), value));
            }
            None => errors.at(
                &given.name,
                format!("the trait has no associated type `{}`: check its spelling, or remove it", given.name),
            ),
        }
    }
    Lineage { mock, ancestors }
}

/// The doc comment that marks a const's default as the value of an option.
const GIVEN: &str = "given to mocky";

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
        .listed();
    if generics.parameters.is_empty() {
        associated.push(foreign_associated_types(own, &supertraits, &associated.concat()));
    }
    let needed = needed_by_signatures(lineage, &generics, &associated.concat());
    generics.predicates.extend(needed);
    let (struct_generics, impl_generics, local_predicates) = split_generics(generics, &associated.concat());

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
        let associated = [&associated[position][..], &associated.concat()].concat();
        let surroundings = Surroundings {
            vocabulary: vocabulary.clone(),
            self_type: Some(static_type.clone()),
            associated,
            in_trait: true,
            is_spied: false,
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
    let own = generics.bounds_on(&Ident::new("Self", Span::call_site()));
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
    written.chain(&own).filter(is_foreign).cloned().listed()
}

/// Where the one supertrait that can have associated types is implemented by hand, `Self::Name` must be one of those.
fn foreign_associated_types(item: &ItemTrait, supertraits: &[TypeParamBound], known: &[Associated]) -> Vec<Associated> {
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
fn associated_types(item: &ItemTrait, generics: &mut Flat, runtime: &Runtime, errors: &mut Errors) -> Vec<Associated> {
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
    associated.listed()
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
                let (name, parameters) = (&declared.ident, crate::syntax::names::written(&declared.generics));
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

/// Methods' own bounds on the mock's parameters, where a type in the signature may be valid only under them. Fields
/// name those types, so the whole mock must ask for the bounds.
fn needed_by_signatures(lineage: &Lineage, generics: &Flat, associated: &[Associated]) -> Vec<WherePredicate> {
    let mut needed = Vec::new();
    for member in lineage.ancestors.iter().flat_map(|ancestor| &ancestor.item.items) {
        let TraitItem::Fn(syn::TraitItemFn { sig, .. }) = member else { continue };
        if sig.generics.where_clause.is_none() || generics.parameters.is_empty() {
            continue;
        }
        let mut signature = sig.clone();
        Outside { self_type: None, associated }.visit_signature_mut(&mut signature);
        let own = Flat::new(&signature.generics);
        let others = [own.names(), vec![Ident::new("Self", Span::call_site())]].concat();
        let is_needed = |predicate: &WherePredicate| {
            let WherePredicate::Type(PredicateType { bounded_ty, bounds, .. }) = predicate else { return false };
            let takes_it = |part: &Type| {
                from_std(part).is_none() && path_of(part).is_some_and(|path| type_arguments(path).contains(&bounded_ty))
            };
            ident_of(bounded_ty).is_some_and(|name| generics.names().contains(name))
                && traits(bounds).any(|bound| !is_marker(bound) && !is_common(bound))
                && !predicate_mentions(predicate, &others)
                && lifetimes::in_predicate(predicate).is_empty()
                && signature_types(&signature).any(|ty| any_part(ty, &takes_it))
        };
        needed.extend(own.predicates.iter().filter(|predicate| is_needed(predicate)).cloned());
    }
    needed
}

/// The types of the parameters and the result.
fn signature_types(signature: &syn::Signature) -> impl Iterator<Item = &Type> {
    let output = if let syn::ReturnType::Type(_, ty) = &signature.output { Some(&**ty) } else { None };
    crate::model::method::typed_inputs(signature).map(|input| &*input.ty).chain(output)
}

/// The generics of the struct and of the trait's impl, and the predicates that only the impl can have.
fn split_generics(mut generics: Flat, associated: &[Associated]) -> (Flat, Flat, Vec<WherePredicate>) {
    let own_type = [Ident::new("Self", Span::call_site())];
    for name in generics.names() {
        generics.require_static(&name);
    }
    generics.predicates.retain(|predicate| !matches!(predicate, WherePredicate::Type(own) if is_self(&own.bounded_ty)));
    generics
        .predicates
        .iter_mut()
        .for_each(|predicate| Outside { self_type: None, associated }.visit_where_predicate_mut(predicate));

    // A default must be last, and can mention neither `Self` nor a lifetime.
    let mut is_trailing = true;
    for parameter in generics.parameters.iter_mut().rev() {
        match parameter {
            GenericParam::Type(own) => {
                own.default
                    .take_if(|(_, ty)| !is_trailing || mentions(ty, &own_type) || !lifetimes::free(ty).is_empty());
                is_trailing = own.default.is_some();
            }
            GenericParam::Const(own) => {
                own.default.take_if(|_| !is_trailing);
                is_trailing = own.default.is_some();
            }
            GenericParam::Lifetime(_) => {}
        }
    }
    let is_shared = |predicate: &WherePredicate| {
        !predicate_mentions(predicate, &own_type) && lifetimes::in_predicate(predicate).is_empty()
    };
    let (mut predicates, local): (Vec<_>, Vec<_>) = generics.predicates.iter().cloned().partition(is_shared);
    predicates.extend(local.iter().map(without_bindings).filter(is_shared));
    (Flat { parameters: generics.parameters.clone(), predicates }, generics, local)
}

/// `T: Trait` of `T: Trait<Name = Type>`.
fn without_bindings(predicate: &WherePredicate) -> WherePredicate {
    let mut predicate = predicate.clone();
    if let WherePredicate::Type(own) = &mut predicate
        && let Some(TypeParamBound::Trait(bound)) = own.bounds.first_mut()
        && generic_arguments(&bound.path).next().is_some()
    {
        bound.path = unbound(&bound.path);
    }
    predicate
}

fn unbound(path: &Path) -> Path {
    let is_binding = |argument: &&GenericArgument| {
        matches!(argument, GenericArgument::AssocType(_) | GenericArgument::Constraint(_))
    };
    with_generic_arguments(path, generic_arguments(path).filter(|argument| !is_binding(argument)).cloned())
}

/// The type that the traits are implemented for. The mock's lifetimes are not tied to the trait's, so that it meets
/// `for<'a> Trait<'a>`; where `Self` must be named or must outlive something, they are `'static`.
fn implementor(
    lineage: &Lineage,
    static_type: &Type,
    mock: &Flat,
    mut generics: Flat,
    supertraits: &[TypeParamBound],
) -> (Type, Flat) {
    let names_self = |member: &TraitItem| match member {
        TraitItem::Fn(own) => {
            own.sig.receiver().is_none()
                || own.sig.generics.where_clause.is_some()
                || signature_types(&own.sig).any(|ty| any_part(ty, &is_self))
        }
        _ => false,
    };
    let outlives =
        is_static(supertraits) || supertraits.iter().any(|bound| matches!(bound, TypeParamBound::Lifetime(_)));
    if mock.lifetimes().is_empty()
        || outlives
        || lineage.ancestors.iter().flat_map(|ancestor| &ancestor.item.items).any(names_self)
    {
        return (static_type.clone(), generics);
    }
    let fresh = |lifetime: &syn::Lifetime| lifetimes::named(&format!("'__{}", plain(&lifetime.ident)));
    let (name, arguments) = (&lineage.mock, mock.arguments_with(fresh));
    generics
        .parameters
        .splice(..0, mock.lifetimes().iter().map(|own| GenericParam::Lifetime(syn::LifetimeParam::new(fresh(own)))));
    (parsed(quote!(#name<#arguments>)), generics)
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

fn originals(lineage: &Lineage, position: usize, part: &Part) -> Option<Originals> {
    let (own, ancestor) = (&lineage.ancestors[0], &lineage.ancestors[position]);
    if !part.methods.iter().any(|method| method.is_provided && !method.is_skipped) {
        return None;
    }
    if let Some(path) = ancestor.originals.clone().filter(|path| path.segments.len() > 1) {
        return Some(Originals { path, declaration: None });
    }
    let bodies = ancestor.item.items.iter().filter_map(|member| {
        let TraitItem::Fn(provided @ syn::TraitItemFn { default: Some(_), .. }) = member else { return None };
        let mut copy = provided.clone();
        copy.sig.ident = original_name(&copy.sig.ident);
        copy.attrs = copy.attrs.iter().filter_map(for_copy).listed();
        Strip::default().visit_signature_mut(&mut copy.sig);
        Some(copy)
    });
    let name = reexport_name(&lineage.mock, "Originals", position);
    let ItemTrait { vis, generics, .. } = &own.item;
    let lints = ancestor
        .item
        .attrs
        .iter()
        .filter(|attribute| ["allow", "expect"].iter().any(|name| attribute.path().is_ident(name)))
        .filter_map(for_copy);
    let (supertrait, where_clause) = (&own.path, &generics.where_clause);
    let declaration: TokenStream = quote! {
        #[doc(hidden)] #[allow(async_fn_in_trait, unused_mut)] #(#lints)*
        #vis trait #name #generics: #supertrait #where_clause { #(#bodies)* }
    };
    let path = with_generic_arguments(&Path::from(name), generic_arguments(&own.path).cloned());
    Some(Originals { path, declaration: Some(declaration) })
}

/// The attribute as a body's copy needs it, if it does.
fn for_copy(attribute: &Attribute) -> Option<Attribute> {
    let mut attribute = attribute.clone();
    // The copy is under our own `allow`, which could leave an `expect` unfulfilled.
    if let syn::Meta::List(list) = &mut attribute.meta
        && list.path.is_ident("expect")
    {
        list.path = Ident::new("allow", Span::call_site()).into();
    }
    let is_needless = marks::is_mark(&attribute)
        || ["doc", "deprecated", "must_use"].iter().any(|name| attribute.path().is_ident(name));
    (!is_needless).then_some(attribute)
}
