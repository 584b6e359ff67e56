//! Bounds that a method puts on the mock's parameters, and that the whole mock must take over; and the reverse.
//!
//! A recorder's type repeats the method's types, in a field, where the method's `where` clause does not hold:
//!
//! ```text
//! trait Index<K> { fn tree(&self) -> Tree<K> where K: Key; }
//! // needs
//! struct MockIndex<K> where K: Key { tree: Recorder<.. Tree<K> ..> }
//! ```

use syn::visit::{self, Visit};
use syn::visit_mut::VisitMut;
use syn::{Ident, Path, PredicateType, Signature, Type, WherePredicate};

use crate::syntax::bounds::{predicate_mentions, traits};
use crate::syntax::generics::FlatGenerics;
use crate::syntax::names::self_ident;
use crate::syntax::resolve::{AssociatedType, ResolveSelf};
use crate::syntax::search::any_part;
use crate::syntax::signature::signature_types;
use crate::syntax::substitution::Substitution;
use crate::syntax::types::{ident_of, path_of, type_arguments};
use crate::syntax::{guess, lifetimes};

/// The method's predicates without which a type in its signature may not be valid.
pub fn bounds_needed_by_mock(
    signature: &Signature,
    generics: &FlatGenerics,
    associated: &[AssociatedType],
) -> Vec<WherePredicate> {
    if signature.generics.where_clause.is_none() || generics.parameters.is_empty() {
        return Vec::new();
    }
    let mut signature = signature.clone();
    ResolveSelf { self_type: None, associated }.visit_signature_mut(&mut signature);
    let mut own = FlatGenerics::new(&signature.generics);
    let others = [own.names(), vec![self_ident()]].concat();
    own.predicates.retain(|predicate| {
        let WherePredicate::Type(PredicateType { bounded_ty, bounds, .. }) = predicate else { return false };
        let Some(name) = ident_of(bounded_ty).filter(|name| generics.names().contains(name)) else { return false };
        // With no other source, `T::Item` is known to be the method's, and stays opaque instead.
        let has_other_source = traits(&generics.bounds_on(name)).any(guess::may_make_types_valid);
        let relies_on_it = |part: &Type| {
            path_of(part).is_some_and(|path| {
                (guess::std_generic(part).is_none() && type_arguments(path).contains(&bounded_ty))
                    || (has_other_source && path.segments.len() > 1 && path.segments[0].ident == *name)
            })
        };
        (guess::has_trait(bounds, "Sized") && generics.may_be_unsized(name))
            || (traits(bounds).any(guess::may_make_types_valid)
                && !predicate_mentions(predicate, &others)
                && lifetimes::in_predicate(predicate).is_empty()
                && signature_types(&signature).any(|ty| any_part(ty, &relies_on_it)))
    });
    own.predicates
}

/// The mock's bounds that a method must repeat for its own parameters. The real type may have them only on its impl:
///
/// ```text
/// impl<S: BuildHasher> Set<S> { fn append<S2>(&mut self, other: &mut Set<S2>) }
/// // needs
/// fn append<S2>(&mut self, other: &mut MockSet<S2>) where S2: BuildHasher
/// ```
pub fn bounds_of_other_instantiations(
    signature: &Signature,
    mock: &Ident,
    generics: &FlatGenerics,
) -> Vec<WherePredicate> {
    let mut uses = UsesOfMock { mock, paths: Vec::new() };
    uses.visit_signature(signature);
    let own = FlatGenerics::new(&signature.generics);
    let mut needed = Vec::new();
    for path in uses.paths {
        for mut predicate in generics.predicates.iter().cloned() {
            Substitution::new(generics, path).visit_where_predicate_mut(&mut predicate);
            let is_trait = matches!(&predicate, WherePredicate::Type(own) if traits(&own.bounds).next().is_some());
            let is_new = !own.predicates.contains(&predicate) && !needed.contains(&predicate);
            if is_trait && is_new && predicate_mentions(&predicate, &own.names()) {
                needed.push(predicate);
            }
        }
    }
    needed
}

struct UsesOfMock<'s> {
    mock: &'s Ident,
    paths: Vec<&'s Path>,
}

impl<'s> Visit<'s> for UsesOfMock<'s> {
    fn visit_path(&mut self, path: &'s Path) {
        if path.segments.len() == 1 && path.segments[0].ident == *self.mock {
            self.paths.push(path);
        }
        visit::visit_path(self, path);
    }

    fn visit_attribute(&mut self, _: &syn::Attribute) {}
    fn visit_expr(&mut self, _: &syn::Expr) {}
    fn visit_pat(&mut self, _: &syn::Pat) {}
}
