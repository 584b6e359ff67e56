//! A trait together with the supertraits that its mock implements.

use proc_macro2::{Ident, Span};
use syn::{ItemTrait, Path, TraitItem, TraitItemType};

use crate::syntax::guess;
use crate::syntax::names::{fingerprint, generated_name, unraw};
use crate::syntax::types::last_name;

/// A trait and the supertraits that `extends` lists, directly or through another.
pub struct Hierarchy {
    pub mock: Ident,
    /// The trait itself, then each supertrait once, written in terms of the first one's generics.
    pub ancestors: Vec<Ancestor>,
}

/// One trait of a [`Hierarchy`].
#[derive(Clone)]
pub struct Ancestor {
    /// Tells a supertrait that is reached twice from another of the same name. A well-known trait's is its path.
    pub id: String,
    /// With its generic arguments.
    pub path: Path,
    /// The trait that has its provided bodies, if there are any.
    pub originals: Option<Path>,
    /// With its marks. An associated type's default, or a const's marked as given, is what the mock was told to use.
    pub item: ItemTrait,
}

impl Ancestor {
    /// For a well-known trait, its module. Traits of one module share their `ErrorType`.
    pub fn well_known_module(&self) -> Option<&str> {
        self.id.rsplit_once("::").map(|(module, _)| module)
    }

    /// Whether the mock's handle has an impl of this trait, which answers for the mock.
    pub fn is_implemented_by_handle(&self) -> bool {
        self.id == "std::fmt::Display" || matches!(self.well_known_module(), Some("std::cmp" | "std::hash"))
    }

    /// Whether a bound or an impl with this path is taken to mean this trait, whatever its generic arguments.
    pub fn is_named_by(&self, path: &Path) -> bool {
        let name = last_name(path);
        let is_elsewhere = self.well_known_module().is_some_and(|module| guess::leads_elsewhere(path, module));
        (self.item.ident == name || last_name(&self.path) == name) && !is_elsewhere
    }

    pub fn associated_type(&mut self, name: &Ident) -> Option<&mut TraitItemType> {
        self.item.items.iter_mut().find_map(|member| match member {
            TraitItem::Type(own) if own.ident == *name => Some(own),
            _ => None,
        })
    }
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
