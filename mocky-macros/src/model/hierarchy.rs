//! A trait together with the supertraits that its mock implements.

use proc_macro2::{Ident, Span};
use syn::{ItemTrait, Path};

use crate::syntax::guess;
use crate::syntax::names::{fingerprint, generated_name, unraw};

/// A trait and the supertraits that `extends` lists, directly or through another.
pub struct Hierarchy {
    pub mock: Ident,
    /// The trait itself, then each supertrait once, written in terms of the first one's generics.
    pub ancestors: Vec<Ancestor>,
}

/// One trait of a [`Hierarchy`].
#[derive(Clone)]
pub struct Ancestor {
    /// Tells a supertrait that is reached twice from another of the same name.
    pub id: String,
    /// With its generic arguments.
    pub path: Path,
    /// The trait that has its provided bodies, if there are any.
    pub originals: Option<Path>,
    /// With its marks. An associated type's default, or a const's marked as given, is what the mock was told to use.
    pub item: ItemTrait,
}

/// The macro for a name in `extends`, which is a trait's or its mock's.
pub fn listed_macro_name(name: &Ident) -> Ident {
    if guess::is_well_known_derive(name) { mock_name(name) } else { name.clone() }
}

/// `MockStore` for `Store`.
pub fn mock_name(real: &Ident) -> Ident {
    generated_name(&format!("Mock{}", unraw(real)), real)
}

/// What a mock's module calls its ancestor at `position`, or the originals of that, for other modules' sake.
pub fn reexport_name(mock: &Ident, role: &str, position: usize) -> Ident {
    Ident::new(&format!("__{role}{position}_{}", fingerprint(&unraw(mock))), Span::call_site())
}
