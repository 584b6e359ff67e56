//! A trait together with the supertraits that its mock implements.

pub mod alias;

use proc_macro2::{Ident, Span};
use quote::ToTokens;
use syn::{ItemTrait, Path};

use crate::syntax::names::{derived, plain};

pub struct Lineage {
    pub mock: Ident,
    /// The trait itself, then each supertrait once, written in terms of the first one's generics.
    pub ancestors: Vec<Ancestor>,
}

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

/// The macro has the trait's own name, so that importing one imports both. A derive of that name would clash with it,
/// so a trait that looks as if it has one gets its mock's name instead.
pub fn macro_name(item: &ItemTrait) -> Ident {
    let speaks_of_deriving = item.attrs.iter().filter(|attribute| attribute.path().is_ident("doc")).any(|doc| {
        let text = doc.meta.to_token_stream().to_string().to_lowercase();
        text.contains("deriv") || text.replace(' ', "") == "doc(hidden)"
    });
    if speaks_of_deriving { mock_name(&item.ident) } else { listed_macro_name(&item.ident) }
}

/// The macro for a name in `extends`, which is a trait's or its mock's.
pub fn listed_macro_name(name: &Ident) -> Ident {
    const DERIVES: &str = "Arbitrary Args Clone Component Copy Debug Decode Default Deserialize Display Encode Eq Error \
        Event From FromRow Hash Into JsonSchema Message Ord Parser PartialEq PartialOrd Resource Serialize Type Zeroize";
    if DERIVES.split(' ').any(|derive| name == derive) { mock_name(name) } else { name.clone() }
}

/// `MockStore` for `Store`.
pub fn mock_name(real: &Ident) -> Ident {
    derived(&format!("Mock{}", plain(real)), real)
}

/// What a mock's module calls its ancestor at `position`, or the originals of that, for other modules' sake.
pub fn reexport_name(mock: &Ident, role: &str, position: usize) -> Ident {
    Ident::new(&format!("__Mocky{}{role}{position}", plain(mock)), Span::call_site())
}
