//! What `#[mocky(concrete)]` makes of a generic argument that would be an `Opaque`.
//!
//! ```text
//! where P: Parcel, S: AsRef<str>     an answer gets           `when` gets
//! P                                  Box<dyn Parcel>          &dyn Parcel
//! &mut P                             &mut dyn Parcel          &dyn Parcel
//! &[P]                               Vec<&dyn Parcel>         &Vec<&dyn Parcel>
//! &[S]                               Vec<String>              &Vec<String>
//! ```

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Lifetime, TraitBound, Type, TypeParamBound, TypeReference};

use crate::model::scope::TypeScope;
use crate::syntax::bounds::traits;
use crate::syntax::guess;
use crate::syntax::lifetimes;
use crate::syntax::names::fingerprint;
use crate::syntax::types::{parsed, peel};

/// An argument, or each item of a list, as a trait object of its bounds.
#[derive(Clone)]
pub struct Object {
    pub ownership: Ownership,
    pub is_list: bool,
    /// How many references lead to each value.
    pub depth: usize,
    /// Whether a list's items are references.
    pub lists_references: bool,
    /// `dyn Parcel + Send`, with no lifetime.
    pub ty: Type,
    pub joined_trait: Option<JoinedTrait>,
}

/// How much of a value the method has.
#[derive(Clone, Copy, PartialEq)]
pub enum Ownership {
    Owned,
    Shared,
    Exclusive,
}

/// The one trait that stands for several bounds, since a trait object can name only one.
#[derive(Clone)]
pub struct JoinedTrait {
    pub name: Ident,
    pub lifetimes: Vec<Lifetime>,
    pub bounds: Vec<TraitBound>,
}

/// The items of a slice, array or `Vec`, which may be behind a reference.
pub(super) fn list_items(ty: &Type) -> Option<&Type> {
    match peel(ty) {
        Type::Reference(reference) if !matches!(peel(&reference.elem), Type::Reference(_)) => {
            list_items(&reference.elem)
        }
        Type::Slice(slice) => Some(&slice.elem),
        Type::Array(array) => Some(&array.elem),
        ty => guess::inside(ty, "Vec"),
    }
}

/// The references that lead to each value: the argument's own, and then that of a list's items.
fn references(declared: &Type) -> Vec<&TypeReference> {
    let as_reference = |ty| if let Type::Reference(reference) = peel(ty) { Some(reference) } else { None };
    [declared].into_iter().chain(list_items(declared)).filter_map(as_reference).collect()
}

impl Object {
    /// For the argument `declared`, which is a value with these bounds, a reference to one, or a list of them.
    ///
    /// `None` if no bound is left for a trait object. `place` tells the argument from all others in its module.
    pub(super) fn new(declared: &Type, bounds: &[TypeParamBound], scope: &TypeScope, place: &str) -> Option<Self> {
        let is_usable =
            |bound: &&TraitBound| !guess::is_never_dyn(bound) && scope.can_name_argument(&parsed(quote!(dyn #bound)));
        let principal: Vec<_> = guess::principal_traits(bounds).filter(is_usable).cloned().collect();
        let markers = traits(bounds).filter(|bound| guess::is_trait(bound, "Send") || guess::is_trait(bound, "Sync"));
        let joined_trait = (principal.len() > 1).then(|| JoinedTrait {
            name: format_ident!("__Bounds_{}", fingerprint(place)),
            lifetimes: lifetimes::names([&parsed(quote!(dyn #((#principal))+*))]),
            bounds: principal.clone(),
        });
        let bound = match &joined_trait {
            Some(joined) => joined.path(scope),
            None => {
                let only = principal.first()?;
                quote_spanned!(only.span()=> (#only))
            }
        };
        let ownership = match references(declared).as_slice() {
            [] => Ownership::Owned,
            all if all.iter().all(|reference| reference.mutability.is_some()) => Ownership::Exclusive,
            _ => Ownership::Shared,
        };
        // If a trait cannot be an object, the compiler points here.
        let ty = parsed(quote_spanned!(principal.first()?.span()=> dyn #bound #(+ #markers)*));
        let items = list_items(declared);
        Some(Self {
            ownership,
            is_list: items.is_some(),
            depth: references(declared).len(),
            lists_references: items.is_some_and(|items| matches!(peel(items), Type::Reference(_))),
            ty,
            joined_trait,
        })
    }

    /// What an answer gets. A box is `'static` if the value is, so that the answer can keep it.
    pub(super) fn answer_type(&self, declared: &Type, is_static: bool, scope: &TypeScope) -> Type {
        let runtime = &scope.runtime;
        let object = &self.ty;
        let lifetime = references(declared).first().and_then(|outermost| outermost.lifetime.as_ref());
        let one = match self.ownership {
            Ownership::Shared => quote!(&#lifetime (#object)),
            Ownership::Exclusive => quote!(&#lifetime mut (#object)),
            Ownership::Owned if is_static => quote!(#runtime::Box<#object + 'static>),
            Ownership::Owned => quote!(#runtime::Box<#object + '_>),
        };
        parsed(if self.is_list { quote!(#runtime::Vec<#one>) } else { one })
    }

    /// What a predicate gets a reference to.
    pub fn predicate_type(&self, scope: &TypeScope) -> Type {
        let runtime = &scope.runtime;
        let object = &self.ty;
        parsed(if self.is_list { quote!(#runtime::Vec<&(#object)>) } else { quote!((#object)) })
    }
}

impl JoinedTrait {
    /// The trait with its arguments, which are the bounds' lifetimes and the parameters that a test can name.
    pub fn path(&self, scope: &TypeScope) -> TokenStream {
        let Self { name, lifetimes, .. } = self;
        let arguments = scope.nameable.arguments();
        quote!(#name<#(#lifetimes,)* #arguments>)
    }
}
