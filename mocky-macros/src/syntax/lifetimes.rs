//! Finding and replacing the lifetimes that a type takes from outside.

use super::bounds::name_of;
use super::lists::{Each, Eager, push_new};
use super::rewrite::Node;
use proc_macro2::{Ident, Span};
use syn::{Lifetime, Path, Type, WherePredicate};

/// One place where a lifetime is, or is elided.
pub struct Position<'l> {
    pub name: Option<&'l Lifetime>,
    /// Inside `fn(..)` or `Fn(..)`, where eliding it would mean something else.
    pub in_signature: bool,
}

pub fn named(name: &str) -> Lifetime {
    Lifetime::new(name, Span::call_site())
}

pub fn forever() -> Lifetime {
    named("'static")
}

struct Rewriter<'f> {
    replace: &'f mut dyn FnMut(Position<'_>) -> Option<Lifetime>,
    bound: Vec<Ident>,
    signatures: usize,
}

/// Shows `replace` each free lifetime other than `'static`.
pub fn rewrite(node: Node<'_>, replace: &mut dyn FnMut(Position<'_>) -> Option<Lifetime>) {
    Rewriter { replace, bound: Vec::new(), signatures: 0 }.visit(node);
}

pub fn replaced(ty: &Type, mut replace: impl FnMut(Position<'_>) -> Option<Lifetime>) -> Type {
    let mut ty = ty.clone();
    rewrite(Node::Type(&mut ty), &mut replace);
    ty
}

/// The type with its lifetimes left to inference.
pub fn elided(ty: &Type) -> Type {
    replaced(ty, |_| Some(named("'_")))
}

fn collect(node: Node<'_>) -> Vec<Option<Lifetime>> {
    let mut found = Vec::new();
    rewrite(node, &mut |position| {
        found.push(position.name.cloned());
        None
    });
    found
}

/// Each free position, with `None` for an elided one.
pub fn free(ty: &Type) -> Vec<Option<Lifetime>> {
    let may_have_any = |part: &Type| match part {
        Type::Path(path) => path.path.segments.each().any(|segment| match &segment.arguments {
            syn::PathArguments::AngleBracketed(angled) => {
                angled.args.each().any(|argument| !matches!(argument, syn::GenericArgument::Type(_)))
            }
            _ => false,
        }),
        Type::Slice(_) | Type::Tuple(_) => false,
        _ => true,
    };
    // Most types have none, and looking is much cheaper than cloning.
    if super::search::any_part(ty, &may_have_any) { collect(Node::Type(&mut ty.clone())) } else { Vec::new() }
}

pub fn in_path(path: &Path) -> Vec<Option<Lifetime>> {
    collect(Node::Path(&mut path.clone()))
}

pub fn in_predicate(predicate: &WherePredicate) -> Vec<Option<Lifetime>> {
    collect(Node::Predicate(&mut predicate.clone()))
}

/// The distinct named lifetimes of these types.
pub fn names(types: &[&Type]) -> Vec<Lifetime> {
    let mut names = Vec::new();
    for name in types.each().flat_map(|ty| free(ty)).flatten() {
        push_new(&mut names, name);
    }
    names
}

impl Rewriter<'_> {
    fn visit(&mut self, node: Node<'_>) {
        let (binder, is_signature) = match node {
            Node::Lifetime(lifetime) => {
                if let Some(replacement) = self.replacement(Some(lifetime)) {
                    *lifetime = replacement;
                }
                return;
            }
            Node::Type(Type::Reference(reference)) => {
                if let Some(replacement) = self.replacement(reference.lifetime.as_ref()) {
                    reference.lifetime = Some(replacement);
                }
                return self.visit(Node::Type(&mut reference.elem));
            }
            Node::Type(&mut Type::FnPtr(ref pointer)) => (pointer.lifetimes.as_ref(), true),
            Node::Parenthesized(_) => (None, true),
            Node::Bound(ref bound) => (bound.lifetimes.as_ref(), false),
            Node::Predicate(&mut WherePredicate::Type(ref own)) => (own.lifetimes.as_ref(), false),
            _ => (None, false),
        };
        let outer = (self.bound.len(), self.signatures);
        if let Some(binder) = binder {
            self.bound.extend(binder.lifetimes.each().map(|parameter| name_of(parameter).clone()));
        }
        self.signatures += usize::from(is_signature);
        node.parts(&mut |part| self.visit(part));
        self.bound.truncate(outer.0);
        self.signatures = outer.1;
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
