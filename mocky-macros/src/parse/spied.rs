//! Functions and impl blocks under `#[mocky::spy]`.

use proc_macro2::Ident;
use quote::quote;
use syn::parse::Parser;
use syn::visit::Visit;
use syn::{Attribute, ImplItem, ItemFn, ItemImpl, Path, Signature, Type, Visibility};

use super::impls::{associated_types, name_lifetimes};
use super::input::errors::Errors;
use super::members::method;
use crate::model::context::SignatureContext;
use crate::model::items::spy::{Obstacle, Spied, SpiedImpl};
use crate::model::method::Method;
use crate::model::receiver::receiver_type;
use crate::model::runtime::Runtime;
use crate::model::scope::TypeScope;
use crate::syntax::bounds::{is_lifetime, name_of, predicate_mentions, traits};
use crate::syntax::generics::{FlatGenerics, projects_from};
use crate::syntax::names::{generated_name, self_ident, unraw};
use crate::syntax::resolve::self_contained;
use crate::syntax::search::{any_part, count_uses, has_impl_trait, mentions};
use crate::syntax::types::{ident_of, path_of};
use crate::syntax::{guess, lifetimes};

fn spied(
    attributes: &[Attribute],
    signature: &Signature,
    visibility: Visibility,
    context: &SignatureContext,
    errors: &mut Errors,
) -> Option<Spied> {
    let method = method(attributes, signature, false, context, errors);
    let has_own_name = method.field != signature.ident;
    let installer = if has_own_name {
        method.field.clone()
    } else {
        generated_name(&format!("spy_{}", unraw(&signature.ident)), &signature.ident)
    };
    let has_nested_impl_trait =
        method.asynchrony.is_some() && signature.asyncness.is_none() && has_impl_trait(&method.written_output);
    let obstacle =
        signature.constness.map(|_| Obstacle::Const).or(has_nested_impl_trait.then_some(Obstacle::UnnamedOutput));
    (!method.is_skipped).then(|| Spied {
        obstacle,
        method: Method { field: signature.ident.clone(), ..method },
        installer,
        visibility,
        is_strict: false,
        tracks_caller: attributes.iter().any(|attribute| attribute.path().is_ident("track_caller")),
        is_detached: false,
    })
}

pub fn function(item: &ItemFn, name: Option<Ident>, runtime: &Runtime, errors: &mut Errors) -> Option<Spied> {
    let own_type = [self_ident()];
    if item.sig.receiver().is_some() || count_uses(&own_type, |uses| uses.visit_signature(&item.sig)) > 0 {
        errors.at(
            &item.sig.ident,
            "this is a method: put `#[mocky::spy]` on its impl block, and `#[mocky(skip)]` on any to leave out",
        );
        return None;
    }
    let scope = TypeScope::new(runtime, FlatGenerics::default());
    let context = SignatureContext {
        scope,
        self_type: None,
        associated: Vec::new(),
        in_trait: false,
        is_spied: true,
        may_promise_send: false,
    };
    let spied = spied(&item.attrs, &item.sig, item.vis.clone(), &context, errors)?;
    Some(Spied { installer: name.unwrap_or(spied.installer), ..spied })
}

/// Whether the type is visibly one that this crate cannot add methods to.
pub fn is_foreign(block: &ItemImpl) -> bool {
    let ty = &*block.self_ty;
    let is_parameter = ident_of(ty).is_some_and(|name| FlatGenerics::new(&block.generics).names().contains(name));
    let is_std = guess::scalar_name(ty).is_some() || guess::std_generic(ty).is_some();
    block.trait_.is_some() && (is_parameter || is_std || path_of(ty).is_none_or(guess::is_rooted_in_std))
}

/// The impl's generics that its type uses; the others belong to its trait.
///
/// `None` if the type means nothing without those, as `Name<T::Item>` does where nothing else in it names `T`, or where
/// the bound that has `Item` names one of the others.
fn generics_of_type(generics: &FlatGenerics, self_type: &Type) -> Option<FlatGenerics> {
    let used = lifetimes::names([self_type]);
    let own = generics.restricted(|parameter| match is_lifetime(parameter) {
        true => used.iter().any(|lifetime| lifetime.ident == *name_of(parameter)),
        false => mentions(self_type, std::slice::from_ref(name_of(parameter))),
    });
    let is_fixed = |name: &Ident| {
        let has_source = traits(&own.bounds_on(name)).any(guess::may_make_types_valid);
        !projects_from(quote!(#self_type), name)
            || (has_source && any_part(self_type, &|part| ident_of(part) == Some(name)))
    };
    own.names().iter().all(is_fixed).then_some(own)
}

/// Whether a trait of ours could declare this method of an impl.
///
/// Its receiver must be in terms of `Self`. And a type that borrows, as `&'a T` does, may be valid in a bound only
/// because the impl's header implies `T: 'a`, which a trait's does not.
fn can_declare(signature: &Signature, trait_path: &Path, generics: &FlatGenerics, context: &SignatureContext) -> bool {
    struct Borrowing<'c> {
        context: &'c SignatureContext,
        found: bool,
    }

    impl Visit<'_> for Borrowing<'_> {
        fn visit_type(&mut self, ty: &Type) {
            self.found |= !lifetimes::names([&self.context.resolve(ty)]).is_empty();
        }

        fn visit_expr(&mut self, _: &syn::Expr) {}
    }

    let mut borrowing = Borrowing { context, found: false };
    borrowing.visit_path(trait_path);
    borrowing.visit_generics(&signature.generics);
    generics.predicates.iter().for_each(|predicate| borrowing.visit_where_predicate(predicate));
    !borrowing.found && receiver_type(signature).is_none_or(|receiver| mentions(&receiver, &[self_ident()]))
}

/// The block, and an entry for each of its items.
pub fn implementation(
    item: &mut ItemImpl,
    installer_type: Option<Ident>,
    runtime: &Runtime,
    errors: &mut Errors,
) -> Option<(SpiedImpl, Vec<Option<Spied>>)> {
    if installer_type.is_none() && is_foreign(item) {
        errors.at(&item.self_ty, "`spy_..` functions cannot be added to this type: name a new one to hold them, with `#[mocky::spy(name = Spies)]`");
        return None;
    }
    let declared = item.generics.params.len();
    name_lifetimes(item);
    if item.generics.params.len() > declared {
        let lints = quote!(#[allow(single_use_lifetimes, clippy::needless_lifetimes, clippy::elidable_lifetime_names)]);
        item.attrs.extend(Attribute::parse_outer.parse2(lints).unwrap_or_default());
    }
    let generics = FlatGenerics::new(&item.generics);
    let self_type = self_contained(&item.self_ty);
    let installer_generics = match generics_of_type(&generics, &self_type) {
        Some(own) => own,
        None if installer_type.is_some() => generics.clone(),
        None => {
            errors.at(&item.self_ty, "this type alone does not fix the impl's parameters, so `spy_..` functions cannot be added to it: name a new one to hold them, with `#[mocky::spy(name = Spies)]`");
            return None;
        }
    };
    let is_nameable = |parameter: &syn::GenericParam| match parameter {
        syn::GenericParam::Type(_) => guess::is_static(&generics.bounds_on(name_of(parameter))),
        other => !is_lifetime(other),
    };
    let mut nameable = generics.restricted(is_nameable);
    let own_type = [self_ident()];
    nameable
        .retain(|predicate| lifetimes::in_predicate(predicate).is_empty() && !predicate_mentions(predicate, &own_type));
    // An installer has only the parameters that the type does.
    let nameable = nameable.restricted(|parameter| mentions(&self_type, std::slice::from_ref(name_of(parameter))));

    let mut scope = TypeScope::new(runtime, nameable.clone());
    scope.erased.extend(generics.names().into_iter().filter(|name| !nameable.names().contains(name)));
    scope.local_predicates =
        generics.predicates.iter().filter(|own| !nameable.predicates.contains(own)).cloned().collect();
    let context = SignatureContext {
        scope,
        self_type: Some(self_type.clone()),
        associated: associated_types(item),
        in_trait: false,
        is_spied: true,
        may_promise_send: item.trait_.is_some() && !item.attrs.iter().any(guess::rewrites_async),
    };
    let methods = item.items.iter().map(|member| {
        let ImplItem::Fn(own) = member else { return None };
        let visibility = if item.trait_.is_some() { Visibility::Public(Default::default()) } else { own.vis.clone() };
        let spied = spied(&own.attrs, &own.sig, visibility, &context, errors)?;
        let is_detached = spied.method.asynchrony.is_none()
            && !spied.method.runs_in_place
            && item.trait_.as_ref().is_some_and(|(path, _)| {
                guess::may_be_more_general(&own.sig, path) && can_declare(&own.sig, path, &generics, &context)
            });
        Some(Spied { is_detached, ..spied })
    });
    let methods = methods.collect();
    Some((
        SpiedImpl {
            generics,
            self_type,
            trait_path: item.trait_.as_ref().map(|(path, _)| path.clone()),
            associated: context.associated,
            installer_generics,
            installer_type,
        },
        methods,
    ))
}
