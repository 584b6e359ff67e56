//! What a trait is taken to be, from the last name in its path.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Path, TraitBound, TypeParamBound};

use super::types::is_rooted_in_std;
use crate::syntax::bounds::traits;
use crate::syntax::types::{has_segment, last_name};

pub(super) const ITERATORS: [&str; 3] = ["Iterator", "DoubleEndedIterator", "ExactSizeIterator"];

/// Whether the bound's path ends in `name`, whichever module it comes from.
pub fn is_trait(bound: &TraitBound, name: &str) -> bool {
    last_name(&bound.path) == name
}

fn is_any_of(bound: &TraitBound, names: &[&str]) -> bool {
    names.contains(&last_name(&bound.path).as_str())
}

/// Whether any of the bounds [`is_trait`].
pub fn has_trait<'b>(bounds: impl IntoIterator<Item = &'b TypeParamBound>, name: &str) -> bool {
    traits(bounds).any(|bound| is_trait(bound, name))
}

/// Whether the trait is `Sized` or an auto trait.
pub fn is_marker(bound: &TraitBound) -> bool {
    matches!(last_name(&bound.path).as_str(), "Send" | "Sync" | "Sized" | "Unpin" | "UnwindSafe" | "RefUnwindSafe")
}

/// The [`traits`] that are not markers.
pub fn principal_traits<'b>(
    bounds: impl IntoIterator<Item = &'b TypeParamBound>,
) -> impl Iterator<Item = &'b TraitBound> {
    traits(bounds).filter(|bound| !is_marker(bound))
}

/// Whether a type such as `T::Item` or `Adapter<T>` may be valid only because `T` has this bound.
///
/// That is any trait but the markers and std's everyday ones.
pub fn may_make_types_valid(bound: &TraitBound) -> bool {
    let everyday = ["Clone", "Copy", "Debug", "Default", "Display", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd"];
    !is_marker(bound) && !everyday.contains(&last_name(&bound.path).as_str())
}

/// Whether this is one of the everyday traits that cannot be a trait object, so that `concrete` leaves it out.
pub fn is_never_dyn(bound: &TraitBound) -> bool {
    const OF_STD: [&str; 12] = [
        "Clone",
        "Copy",
        "Default",
        "Eq",
        "From",
        "FromStr",
        "Hash",
        "Into",
        "Ord",
        "PartialEq",
        "PartialOrd",
        "ToOwned",
    ];
    is_any_of(bound, &OF_STD) || is_any_of(bound, &["Deserialize", "DeserializeOwned", "Serialize"])
}

/// Whether the bounds have `'static`, or `Any`, which implies it.
pub fn is_static<'b>(bounds: impl IntoIterator<Item = &'b TypeParamBound>) -> bool {
    bounds.into_iter().any(|bound| match bound {
        TypeParamBound::Lifetime(lifetime) => lifetime.ident == "static",
        other => has_trait([other], "Any"),
    })
}

/// Whether `path` is spelled as the std trait with this name would be.
pub fn is_std_trait(path: &Path, name: &str) -> bool {
    last_name(path) == name
        && (path.segments.len() == 1
            || is_rooted_in_std(path)
            || path
                .segments
                .first()
                .is_some_and(|first| ["fmt", "ops", "clone", "default"].iter().any(|module| first.ident == module)))
}

/// Whether this is one of std's traits with no items that a type may implement by hand.
pub fn is_std_marker(path: &Path) -> bool {
    ["Copy", "Send", "Sync", "Unpin"].iter().any(|name| is_std_trait(path, name))
}

/// Whether the trait is `Display` or `ToString`.
pub fn is_text_trait(bound: &TraitBound) -> bool {
    is_any_of(bound, &["Display", "ToString"])
}

/// Whether the trait is `Iterator`, or one of its subtraits that can be a trait object.
pub fn is_iterator_trait(bound: &TraitBound) -> bool {
    is_any_of(bound, &ITERATORS)
}

/// False for the markers and for the common supertraits that are known to have none.
pub fn may_have_associated_types(bound: &TraitBound) -> bool {
    !is_marker(bound) && !is_any_of(bound, &["Any", "Clone", "Debug", "Default", "Display", "Error"])
}

/// Whether a supertrait that one module wrote is taken to mean the same in any other.
pub fn is_in_scope_everywhere(bound: &TraitBound) -> bool {
    is_marker(bound) || is_any_of(bound, &["Clone", "Default"])
}

/// The module in `core` of a trait that is usually imported, such as `fmt` for a bare `Debug`.
pub fn std_module_of(path: &Path) -> Option<TokenStream> {
    let only = path.segments.first().filter(|_| path.segments.len() == 1)?;
    match only.ident.to_string().as_str() {
        "Future" => Some(quote!(future)),
        "Debug" | "Display" => Some(quote!(fmt)),
        _ => None,
    }
}

/// Whether other guesses look into this trait object, so that it must not be hidden behind an alias.
pub fn is_recognized_object(object: &syn::TypeTraitObject) -> bool {
    ["Future", "Display", "Iterator"].iter().any(|name| has_trait(&object.bounds, name))
}

/// A bound that a converted argument may be known to meet.
pub enum CommonTrait {
    Sized,
    /// `Send` or `Sync`.
    ThreadSafe,
    Unpin,
    /// `Clone` or `Debug`.
    OfData,
}

/// Which of those the bound is.
pub fn common_trait(bound: &TraitBound) -> Option<CommonTrait> {
    Some(match last_name(&bound.path).as_str() {
        "Sized" => CommonTrait::Sized,
        "Send" | "Sync" => CommonTrait::ThreadSafe,
        "Unpin" => CommonTrait::Unpin,
        "Clone" | "Debug" => CommonTrait::OfData,
        _ => return None,
    })
}

/// A bound through which a test can use a generic argument whose type it cannot name.
pub enum ArgumentTrait {
    AsRef,
    Into,
    /// `Display` or `ToString`.
    Text,
    Fn(Calls),
    AsyncFn(Calls),
    Iterator,
    IntoIterator,
    Future,
    Stream,
    /// A reader or writer from `io` or `fmt`.
    Io,
}

/// How a callback is called: as `Fn`, `FnMut` or `FnOnce`.
#[derive(Clone, Copy)]
pub enum Calls {
    Shared,
    Exclusive,
    Once,
}

impl Calls {
    pub fn trait_name(self) -> &'static str {
        match self {
            Self::Shared => "Fn",
            Self::Exclusive => "FnMut",
            Self::Once => "FnOnce",
        }
    }
}

/// Whether a `Stream` is bare, or comes from a crate that has the one of `futures`. `#[mocky(skip)]` on the parameter
/// overrules this.
fn is_futures_stream(path: &Path) -> bool {
    let is_source = |name: String| name.starts_with("futures") || name.ends_with("stream");
    path.segments.len() == 1 || path.segments.iter().any(|segment| is_source(segment.ident.to_string()))
}

/// Which of those the bound is.
pub fn argument_trait(bound: &TraitBound) -> Option<ArgumentTrait> {
    let path = &bound.path;
    Some(match last_name(path).as_str() {
        "AsRef" => ArgumentTrait::AsRef,
        "Into" => ArgumentTrait::Into,
        "Fn" => ArgumentTrait::Fn(Calls::Shared),
        "FnMut" => ArgumentTrait::Fn(Calls::Exclusive),
        "FnOnce" => ArgumentTrait::Fn(Calls::Once),
        "AsyncFn" => ArgumentTrait::AsyncFn(Calls::Shared),
        "AsyncFnMut" => ArgumentTrait::AsyncFn(Calls::Exclusive),
        "AsyncFnOnce" => ArgumentTrait::AsyncFn(Calls::Once),
        "Stream" if is_futures_stream(path) => ArgumentTrait::Stream,
        "IntoIterator" => ArgumentTrait::IntoIterator,
        "Future" => ArgumentTrait::Future,
        // Other crates have traits of these names that a trait object could not stand for.
        "Read" | "Write" | "BufRead" if has_segment(path, "io") || has_segment(path, "fmt") => ArgumentTrait::Io,
        _ if is_text_trait(bound) => ArgumentTrait::Text,
        _ if is_iterator_trait(bound) => ArgumentTrait::Iterator,
        _ => return None,
    })
}

/// Whether a test would rather use a `'static` parameter through one of these bounds than name its type, which is
/// often a closure's or an adapter's.
pub fn is_usable_through_bound(bounds: &[TypeParamBound]) -> bool {
    traits(bounds).any(|bound| {
        is_any_of(bound, &["Fn", "FnMut", "FnOnce", "Future", "Iterator", "IntoIterator", "Into", "AsRef"])
    })
}
