//! Finding and replacing the lifetimes that a type takes from outside.

use proc_macro2::{Ident, Span};
use syn::visit_mut::{self, VisitMut};
use syn::{BoundLifetimes, GenericParam, Lifetime, Path, Type, WherePredicate};

use super::search::any_part;

/// One place where a lifetime is, or is elided.
pub struct Position<'l> {
    pub name: Option<&'l Lifetime>,
    /// Inside `fn(..)` or `Fn(..)`, where eliding it would mean something else.
    pub in_signature: bool,
}

pub fn named(name: &str) -> Lifetime {
    Lifetime::new(name, Span::call_site())
}

pub fn static_lifetime() -> Lifetime {
    named("'static")
}

pub struct Rewriter<'f> {
    replace: &'f mut dyn FnMut(Position<'_>) -> Option<Lifetime>,
    bound: Vec<Ident>,
    signatures: usize,
}

/// Shows `replace` each free lifetime other than `'static` in whatever `walk` visits.
pub fn rewrite(walk: impl FnOnce(&mut Rewriter<'_>), mut replace: impl FnMut(Position<'_>) -> Option<Lifetime>) {
    walk(&mut Rewriter { replace: &mut replace, bound: Vec::new(), signatures: 0 });
}

pub fn replaced(ty: &Type, replace: impl FnMut(Position<'_>) -> Option<Lifetime>) -> Type {
    let mut ty = ty.clone();
    rewrite(|rewriter| rewriter.visit_type_mut(&mut ty), replace);
    ty
}

/// The type with its lifetimes left to inference.
pub fn elided(ty: &Type) -> Type {
    replaced(ty, |_| Some(named("'_")))
}

fn collect(walk: impl FnOnce(&mut Rewriter<'_>)) -> Vec<Option<Lifetime>> {
    let mut found = Vec::new();
    rewrite(walk, |position| {
        found.push(position.name.cloned());
        None
    });
    found
}

/// Each free position, with `None` for an elided one.
pub fn free(ty: &Type) -> Vec<Option<Lifetime>> {
    let may_have_any = |part: &Type| match part {
        Type::Path(path) => path.path.segments.iter().any(|segment| match &segment.arguments {
            syn::PathArguments::AngleBracketed(angled) => {
                angled.args.iter().any(|argument| !matches!(argument, syn::GenericArgument::Type(_)))
            }
            _ => false,
        }),
        Type::Slice(_) | Type::Tuple(_) => false,
        _ => true,
    };
    // Most types have none, and looking is much cheaper than cloning.
    if any_part(ty, &may_have_any) { collect(|rewriter| rewriter.visit_type_mut(&mut ty.clone())) } else { Vec::new() }
}

pub fn in_path(path: &Path) -> Vec<Option<Lifetime>> {
    collect(|rewriter| rewriter.visit_path_mut(&mut path.clone()))
}

pub fn in_predicate(predicate: &WherePredicate) -> Vec<Option<Lifetime>> {
    collect(|rewriter| rewriter.visit_where_predicate_mut(&mut predicate.clone()))
}

/// The distinct named lifetimes of these types.
pub fn names<'t>(types: impl IntoIterator<Item = &'t Type>) -> Vec<Lifetime> {
    let mut names = Vec::new();
    for name in types.into_iter().flat_map(free).flatten() {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

impl Rewriter<'_> {
    fn binding(&mut self, binder: Option<&BoundLifetimes>) -> usize {
        let outer = self.bound.len();
        for parameter in binder.iter().flat_map(|binder| &binder.lifetimes) {
            if let GenericParam::Lifetime(parameter) = parameter {
                self.bound.push(parameter.lifetime.ident.clone());
            }
        }
        outer
    }

    fn replacement(&mut self, name: Option<&Lifetime>) -> Option<Lifetime> {
        let in_signature = self.signatures > 0;
        match name.filter(|name| name.ident != "_") {
            None if in_signature => None,
            Some(name) if name.ident == "static" || self.bound.contains(&name.ident) => None,
            name => (self.replace)(Position { name, in_signature }),
        }
    }
}

impl VisitMut for Rewriter<'_> {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if let Some(replacement) = self.replacement(Some(lifetime)) {
            *lifetime = replacement;
        }
    }

    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        if let Some(replacement) = self.replacement(reference.lifetime.as_ref()) {
            reference.lifetime = Some(replacement);
        }
        self.visit_type_mut(&mut reference.elem);
    }

    fn visit_type_fn_ptr_mut(&mut self, pointer: &mut syn::TypeFnPtr) {
        let outer = self.binding(pointer.lifetimes.as_ref());
        self.signatures += 1;
        visit_mut::visit_type_fn_ptr_mut(self, pointer);
        self.signatures -= 1;
        self.bound.truncate(outer);
    }

    fn visit_parenthesized_generic_arguments_mut(&mut self, arguments: &mut syn::ParenthesizedGenericArguments) {
        self.signatures += 1;
        visit_mut::visit_parenthesized_generic_arguments_mut(self, arguments);
        self.signatures -= 1;
    }

    fn visit_trait_bound_mut(&mut self, bound: &mut syn::TraitBound) {
        let outer = self.binding(bound.lifetimes.as_ref());
        visit_mut::visit_trait_bound_mut(self, bound);
        self.bound.truncate(outer);
    }

    fn visit_predicate_type_mut(&mut self, predicate: &mut syn::PredicateType) {
        let outer = self.binding(predicate.lifetimes.as_ref());
        visit_mut::visit_predicate_type_mut(self, predicate);
        self.bound.truncate(outer);
    }

    // An array length is a scope of its own.
    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
}
