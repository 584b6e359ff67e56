//! Which concrete type implements an `impl Trait` result, from the names of its traits.

use syn::{Type, TypeImplTrait};

use super::traits::{ITERATORS, is_iterator_trait, is_marker, principal_traits};
use super::types::is_named;
use crate::syntax::bounds::traits;
use crate::syntax::search::has_impl_trait;
use crate::syntax::types::{binding, has_segment, last_name, type_arguments};

/// The kinds of type that are known to implement the bounds.
pub enum StubType<'t> {
    /// A box of this trait.
    Boxed(&'t syn::TraitBound),
    /// A pinned box of this trait.
    Pinned(&'t syn::TraitBound),
    /// A boxed iterator of this type.
    Items(&'t Type),
    /// A `vec::IntoIter` of this type, which has more traits than a box.
    VecIter(&'t Type),
    /// A `Vec` of this type.
    Vec(&'t Type),
    /// A `String`.
    Text,
    /// The `T` of `Into<T>`.
    Target(&'t Type),
    /// A box of the `T` of `AsRef<T>` and its like.
    BoxedTarget(&'t Type),
    /// An `Arc` of this error trait.
    Error(&'t syn::TraitBound),
    /// `()`.
    Unit,
}

/// The type that stubs give for these bounds. `None` for a trait that is not among the well-known ones.
pub fn stub_type(impl_trait: &TypeImplTrait) -> Option<StubType<'_>> {
    let bounds: Vec<_> = principal_traits(&impl_trait.bounds).collect();
    let names: Vec<_> = bounds.iter().map(|bound| last_name(&bound.path)).collect();
    let all_in = |known: &[&str]| names.iter().all(|name| known.contains(&name.as_str()));
    let [bound] = bounds[..] else {
        return match item(impl_trait) {
            _ if bounds.is_empty() => Some(StubType::Unit),
            Some(item) if all_in(&[&ITERATORS[..], &["IntoIterator", "FusedIterator", "Clone", "Debug"]].concat()) => {
                Some(StubType::VecIter(item))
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
            .then_some(StubType::Text),
        };
    };
    let argument = type_arguments(&bound.path).first().copied();
    Some(match names[0].as_str() {
        "Iterator" | "DoubleEndedIterator" | "ExactSizeIterator" => item(impl_trait).map(|_| StubType::Boxed(bound))?,
        "Display" | "Debug" | "Fn" | "FnMut" | "FnOnce" | "Read" | "Write" | "BufRead" | "Seek" | "Any" => {
            StubType::Boxed(bound)
        }
        "Future" | "Stream" | "AsyncRead" | "AsyncWrite" | "AsyncBufRead" => StubType::Pinned(bound),
        "IntoIterator" => StubType::Items(item(impl_trait)?),
        "ToString" => StubType::Text,
        "Error" => StubType::Error(bound),
        "Into" => StubType::Target(argument?),
        "AsRef" | "Borrow" if is_named(argument?, "str") => StubType::Text,
        "AsRef" | "Borrow" | "AsMut" => StubType::BoxedTarget(argument?),
        "Deref" | "DerefMut" => StubType::BoxedTarget(binding(&bound.path, "Target")?),
        "Index" | "IndexMut" if is_named(argument?, "usize") => StubType::Vec(binding(&bound.path, "Output")?),
        "Clone" | "Copy" => StubType::Unit,
        _ => return None,
    })
}

/// Whether the runtime's `Either` has all these traits, so that a stub's value and an original's can be one type.
pub fn fits_either(impl_trait: &TypeImplTrait) -> bool {
    let is_forwarded = |bound: &syn::TraitBound| {
        let name = last_name(&bound.path);
        let is_io = (name == "Read" || name == "Write") && has_segment(&bound.path, "io");
        let has_nested = binding(&bound.path, "Item").is_some_and(has_impl_trait);
        let lacks_item = is_iterator_trait(bound) && item(impl_trait).is_none();
        let is_known = is_iterator_trait(bound) || ["Display", "Debug", "Clone", "AsRef"].contains(&name.as_str());
        is_marker(bound) || is_io || (is_known && !has_nested && !lacks_item)
    };
    traits(&impl_trait.bounds).all(is_forwarded)
        && stub_type(impl_trait).is_some_and(|choice| !matches!(choice, StubType::VecIter(_)))
}

/// Whether a box of a user's trait stands no chance: it takes several traits, or one known to need `Self: Sized`.
pub fn cannot_be_boxed(impl_trait: &TypeImplTrait) -> bool {
    let names: Vec<_> = principal_traits(&impl_trait.bounds).map(|bound| last_name(&bound.path)).collect();
    let needs_size = [
        "Default",
        "Eq",
        "Hash",
        "Ord",
        "PartialEq",
        "PartialOrd",
        "Serialize",
        "Index",
        "IndexMut",
        "IntoResponse",
        "Iterator",
        "IntoIterator",
    ];
    names.len() > 1 || names.iter().any(|name| needs_size.contains(&name.as_str()))
}

fn item(impl_trait: &TypeImplTrait) -> Option<&Type> {
    traits(&impl_trait.bounds).find_map(|bound| binding(&bound.path, "Item"))
}
