//! The concrete type that a stub gives for an `impl Trait` result.

use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{Type, TypeImplTrait, TypeParamBound};

use super::vocabulary::Vocabulary;
use crate::syntax::bounds::principal_traits;
use crate::syntax::bounds::{has_trait, is_marker, traits};
use crate::syntax::known::{inside, is_named};
use crate::syntax::lifetimes;
use crate::syntax::search::has_impl_trait;
use crate::syntax::types::has_segment;
use crate::syntax::types::{binding, last_name, parsed, peel, type_arguments};

const ITERATORS: [&str; 3] = ["Iterator", "DoubleEndedIterator", "ExactSizeIterator"];

/// Whether the runtime's `Either` has all these traits, so that a stub's value and an original's can be one type.
pub fn can_join(opaque: &TypeImplTrait) -> bool {
    let is_forwarded = |bound: &syn::TraitBound| {
        let name = last_name(&bound.path);
        let is_io = (name == "Read" || name == "Write") && has_segment(&bound.path, "io");
        let has_nested = binding(&bound.path, "Item").is_some_and(has_impl_trait);
        let lacks_item = ITERATORS.contains(&name.as_str()) && item(opaque).is_none();
        let is_known =
            ITERATORS.contains(&name.as_str()) || ["Display", "Debug", "Clone", "AsRef"].contains(&name.as_str());
        is_marker(bound) || is_io || (is_known && !has_nested && !lacks_item)
    };
    traits(&opaque.bounds).all(is_forwarded)
        && chosen(opaque).is_some_and(|choice| !matches!(choice, Choice::VecIter(_)))
}

fn item(opaque: &TypeImplTrait) -> Option<&Type> {
    traits(&opaque.bounds).find_map(|bound| binding(&bound.path, "Item"))
}

/// The kinds of type that are known to implement the bounds.
enum Choice<'t> {
    /// A box of this trait.
    Boxed(&'t syn::TraitBound),
    Pinned(&'t syn::TraitBound),
    Items(&'t Type),
    VecIter(&'t Type),
    Text,
    Target(&'t Type),
    BoxedTarget(&'t Type),
    Error(&'t syn::TraitBound),
    Unit,
}

fn chosen(opaque: &TypeImplTrait) -> Option<Choice<'_>> {
    let bounds: Vec<_> = principal_traits(&opaque.bounds).collect();
    let names: Vec<_> = bounds.iter().map(|bound| last_name(&bound.path)).collect();
    let all_in = |known: &[&str]| names.iter().all(|name| known.contains(&name.as_str()));
    let [bound] = bounds[..] else {
        return match item(opaque) {
            _ if bounds.is_empty() => Some(Choice::Unit),
            Some(item) if all_in(&[&ITERATORS[..], &["IntoIterator", "FusedIterator", "Clone", "Debug"]].concat()) => {
                Some(Choice::VecIter(item))
            }
            _ => all_in(&[
                "Display",
                "ToString",
                "Debug",
                "Clone",
                "Default",
                "PartialEq",
                "Eq",
                "PartialOrd",
                "Ord",
                "Hash",
            ])
            .then_some(Choice::Text),
        };
    };
    let argument = type_arguments(&bound.path).first().copied();
    Some(match names[0].as_str() {
        "Iterator" | "DoubleEndedIterator" | "ExactSizeIterator" => item(opaque).map(|_| Choice::Boxed(bound))?,
        "Display" | "Debug" | "Fn" | "FnMut" | "FnOnce" | "Read" | "Write" | "BufRead" | "Seek" | "Any" => {
            Choice::Boxed(bound)
        }
        "Future" | "Stream" | "AsyncRead" | "AsyncWrite" | "AsyncBufRead" => Choice::Pinned(bound),
        "IntoIterator" => Choice::Items(item(opaque)?),
        "ToString" => Choice::Text,
        "Error" => Choice::Error(bound),
        "Into" => Choice::Target(argument?),
        "AsRef" | "Borrow" if is_named(argument?, "str") => Choice::Text,
        "AsRef" | "Borrow" | "AsMut" => Choice::BoxedTarget(argument?),
        "Deref" | "DerefMut" => Choice::BoxedTarget(binding(&bound.path, "Target")?),
        "Clone" | "Copy" => Choice::Unit,
        _ => return None,
    })
}

pub struct Concrete<'v> {
    pub vocabulary: &'v Vocabulary,
    /// Bounds to add to every box, so that a spy leaves the result's auto traits as they were.
    pub is_portable: bool,
    /// The bounds of users' own traits, for which a box is only a guess.
    pub guessed: Vec<TypeImplTrait>,
}

impl Concrete<'_> {
    fn replacement(&mut self, opaque: &TypeImplTrait) -> Type {
        let runtime = &self.vocabulary.runtime;
        let markers = ["Send", "Sync"].into_iter().filter(|name| self.is_portable || has_trait(&opaque.bounds, name));
        let markers = markers.map(|name| proc_macro2::Ident::new(name, proc_macro2::Span::call_site()));
        let declared = opaque
            .bounds
            .iter()
            .find_map(|bound| if let TypeParamBound::Lifetime(own) = bound { Some(own.clone()) } else { None });
        let lifetime =
            declared.or_else(|| lifetimes::names([&Type::ImplTrait(opaque.clone())]).into_iter().next()).into_iter();
        let extras = quote!(#(+ #runtime::#markers)* #(+ #lifetime)*);
        parsed(match chosen(opaque) {
            Some(Choice::Boxed(bound)) => quote!(#runtime::Box<dyn (#bound) #extras>),
            Some(Choice::Pinned(bound)) => quote!(#runtime::Pin<#runtime::Box<dyn #bound #extras>>),
            Some(Choice::Items(item)) => quote!(#runtime::Box<dyn #runtime::Iterator<Item = #item> #extras>),
            Some(Choice::VecIter(item)) => quote!(#runtime::vec::IntoIter<#item>),
            Some(Choice::Text) => quote!(#runtime::String),
            Some(Choice::Target(target)) => quote!(#target),
            Some(Choice::BoxedTarget(target)) => quote!(#runtime::Box<#target>),
            Some(Choice::Error(bound)) if has_trait(&opaque.bounds, "Send") => {
                quote!(#runtime::Arc<dyn #bound + #runtime::Send + #runtime::Sync>)
            }
            Some(Choice::Error(bound)) => quote!(#runtime::Arc<dyn #bound #extras>),
            Some(Choice::Unit) => quote!(()),
            None => {
                self.guessed.push(opaque.clone());
                let principal = traits(&opaque.bounds).find(|bound| !is_marker(bound));
                quote!(#runtime::Box<dyn #principal #extras>)
            }
        })
    }
}

impl VisitMut for Concrete<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        visit_mut::visit_type_mut(self, ty);
        if let Type::ImplTrait(opaque) = peel(ty) {
            *ty = self.replacement(&opaque.clone());
        }
    }

    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
}

/// Whether a box of a user's trait stands no chance: it takes several traits, or one known to need `Self: Sized`.
pub fn is_hopeless(opaque: &TypeImplTrait) -> bool {
    let names: Vec<_> = principal_traits(&opaque.bounds).map(|bound| last_name(&bound.path)).collect();
    let needs_size = [
        "Default",
        "Eq",
        "Hash",
        "Ord",
        "PartialEq",
        "PartialOrd",
        "Serialize",
        "IntoResponse",
        "Iterator",
        "IntoIterator",
    ];
    names.len() > 1 || names.iter().any(|name| needs_size.contains(&name.as_str()))
}

/// `X` of `Box<dyn Iterator<Item = X> + 'a>`, whose items can be shortened one by one though the box is invariant.
pub fn boxed_items(ty: &Type) -> Option<&Type> {
    let Type::TraitObject(object) = peel(inside(ty, "Box")?) else { return None };
    let is_bounded =
        object.bounds.iter().any(|bound| matches!(bound, TypeParamBound::Lifetime(own) if own.ident != "static"));
    let iterator = traits(&object.bounds).find(|bound| ITERATORS.contains(&last_name(&bound.path).as_str()))?;
    binding(&iterator.path, "Item").filter(|item| is_bounded && !lifetimes::free(item).is_empty())
}
