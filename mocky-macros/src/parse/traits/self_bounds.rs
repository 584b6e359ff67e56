//! Methods with bounds of their own on `Self` or on its associated types, which an impl cannot always repeat.

use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, Path, Signature, Type, TypeParamBound, WherePredicate};

use crate::model::context::SignatureContext;
use crate::model::items::hierarchy::Hierarchy;
use crate::parse::input::errors::Errors;
use crate::syntax::bounds::{predicate_mentions, traits, unbound};
use crate::syntax::generics::FlatGenerics;
use crate::syntax::guess;
use crate::syntax::names::{self_ident, source_text};
use crate::syntax::resolve::{AssociatedType, associated_path};
use crate::syntax::search::mentions;
use crate::syntax::types::{binding, generic_arguments, ident_of, last_name, parsed};

fn self_bounds(signature: &Signature) -> Vec<TypeParamBound> {
    FlatGenerics::new(&signature.generics).bounds_on(&self_ident())
}

/// Names the trait in each `Self::Name` that only the method's bounds explain, since an impl does not look there.
///
/// ```text
/// fn try_fork(&mut self) -> Result<Self, Self::Error> where Self: TryRng
/// // becomes
/// fn try_fork(&mut self) -> Result<Self, <Self as TryRng>::Error> where Self: TryRng
/// ```
///
/// Where several bounds could explain it, a provided method is left to its body, so this gives `None`.
pub(super) fn qualified(
    method: &syn::TraitItemFn,
    hierarchy: &Hierarchy,
    known: &[AssociatedType],
    errors: &mut Errors,
) -> Option<Signature> {
    let is_unseen = |bound: &&syn::TraitBound| {
        guess::may_have_associated_types(bound) && !hierarchy.ancestors.iter().any(|own| own.is_named_by(&bound.path))
    };
    let mut signature = method.sig.clone();
    let bounds = self_bounds(&method.sig);
    let sources: Vec<_> = traits(&bounds).filter(is_unseen).map(|bound| unbound(&bound.path)).collect();
    let supertraits = hierarchy.ancestors.iter().flat_map(|ancestor| &ancestor.item.supertraits);
    if sources.is_empty() || traits(supertraits).any(|bound| is_unseen(&bound)) {
        return Some(signature);
    }
    let mut qualify = Qualify { known, sources: &sources, ambiguous: None };
    qualify.visit_signature_mut(&mut signature);
    let Some(ty) = qualify.ambiguous else { return Some(signature) };
    if method.default.is_none() {
        let form = format!("<Self as Trait>{}", source_text(&ty).trim_start_matches("Self"));
        errors.fatal(ty, format!("mocky cannot tell which of the method's bounds has this type: write `{form}`"));
    }
    None
}

/// Whether the mock can have this method. If not, a provided one is left to its body.
///
/// The compiler rejects every generic impl of a method that gives an associated type a trait, and then bounds one of
/// that trait's types:
///
/// ```text
/// fn flatten(self) where Self::Item: IntoIterator<Item: Send>
/// ```
pub(super) fn can_override(method: &syn::TraitItemFn, context: &SignatureContext, errors: &mut Errors) -> bool {
    let mock = &context.scope.nameable;
    let is_open = |ty: &&Type| {
        let value = context.resolve(ty);
        let parameter = ident_of(&value).filter(|name| mock.names().contains(name));
        parameter.is_some_and(|name| {
            !traits(&mock.bounds_on(name)).any(guess::may_make_types_valid)
                && !context.scope.local_predicates.iter().any(|own| predicate_mentions(own, std::slice::from_ref(name)))
        })
    };
    for predicate in FlatGenerics::new(&method.sig.generics).predicates {
        let WherePredicate::Type(own) = &predicate else { continue };
        let mut arguments = traits(&own.bounds).flat_map(|bound| generic_arguments(&bound.path));
        let subject = match &own.bounded_ty {
            ty if arguments.any(|argument| matches!(argument, GenericArgument::Constraint(_))) => ty,
            Type::Path(syn::TypePath { qself: Some(qself), .. }) => &*qself.ty,
            _ => continue,
        };
        let Some(name) = Some(subject).filter(is_open).and_then(associated_path).map(last_name) else { continue };
        if method.default.is_none() {
            let instead = format!("fix the type with `#[mocky(types({name} = ..))]`");
            errors.fatal(&predicate, format!("no impl that is generic over `{name}` can have this bound: {instead}"));
        }
        return false;
    }
    true
}

struct Qualify<'q> {
    known: &'q [AssociatedType],
    sources: &'q [Path],
    ambiguous: Option<Type>,
}

impl VisitMut for Qualify<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        visit_mut::visit_type_mut(self, ty);
        let is_bare = matches!(ty, Type::Path(path) if path.qself.is_none());
        let last = associated_path(ty).filter(|_| is_bare).and_then(|path| path.segments.last());
        let Some(last) = last.filter(|last| !self.known.iter().any(|known| known.name == last.ident)) else { return };
        match self.sources {
            [source] => *ty = parsed(quote!(<Self as #source>::#last)),
            _ => self.ambiguous = Some(ty.clone()),
        }
    }

    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
    fn visit_pat_mut(&mut self, _: &mut syn::Pat) {}
}

/// The context without the associated types that the compiler forgets inside this method.
///
/// Under `where Self: Source<Item = (A, B)>` it goes by that bound and not by the impl, so `Self::Error` is no longer
/// known to be the mock's error type. Stubs give an `Opaque` for it.
pub(super) fn narrowed(signature: &Signature, hierarchy: &Hierarchy, context: &SignatureContext) -> SignatureContext {
    let mut context = context.clone();
    let own = FlatGenerics::new(&signature.generics).names();
    for bound in traits(&self_bounds(signature)) {
        let is_generic = generic_arguments(&bound.path)
            .any(|argument| matches!(argument, GenericArgument::AssocType(given) if mentions(&given.ty, &own)));
        let restated = hierarchy.ancestors.iter().filter(|ancestor| ancestor.item.ident == last_name(&bound.path));
        for member in restated.filter(|_| is_generic).flat_map(|ancestor| &ancestor.item.items) {
            if let syn::TraitItem::Type(declared) = member
                && binding(&bound.path, &declared.ident.to_string()).is_none()
            {
                context.associated.retain(|associated| associated.name != declared.ident);
            }
        }
    }
    context
}
