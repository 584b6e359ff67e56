//! What a name is taken to be, from Rust's conventions and from other macros'.

use proc_macro2::Ident;
use syn::{Lifetime, Path, TraitBound};

use crate::syntax::names::{snake_case, unraw};
use crate::syntax::types::{ident_of, last_name};

/// The last name in a path, for a guess from a part of it. A raw identifier has none.
pub(super) fn spelling(path: &Path) -> String {
    Some(last_name(path)).filter(|name| !name.starts_with("r#")).unwrap_or_default()
}

/// Whether a generic argument is a const, such as the `N` of `Buffer<N>`. It parses as a type, but has no lower case.
pub fn is_likely_const(argument: &syn::GenericArgument) -> bool {
    matches!(argument, syn::GenericArgument::Type(ty) if ident_of(ty).is_some_and(|name| !name.to_string().contains(char::is_lowercase)))
}

/// Whether the name starts in upper case, as a type's does and a function's, module's or variable's does not.
pub fn is_type_name(name: &Ident) -> bool {
    name.to_string().starts_with(char::is_uppercase)
}

/// Whether a name in a `use` is a type's: it starts in upper case, and is not written as `A_CONST`.
pub fn imports_type(name: &Ident) -> bool {
    let name = unraw(name);
    let is_constant = name.contains('_') && !name.contains(char::is_lowercase);
    name.starts_with(char::is_uppercase) && !is_constant
}

/// Whether a function is named after this trait, as `from_str` is after `FromStr`, and so belongs to it.
pub fn is_named_after_trait(function: &Ident, bound: &TraitBound) -> bool {
    *function == snake_case(&last_name(&bound.path))
}

/// `Store` for `MockStore`, for a name that turned out not to be a trait's own.
pub fn mocked_name(name: &str) -> Option<&str> {
    name.strip_prefix("Mock")
}

/// Whether the path means the same in every module of the crate.
pub fn is_absolute(path: &Path) -> bool {
    path.leading_colon.is_some() || ["std", "core", "alloc", "crate"].iter().any(|root| path.segments[0].ident == root)
}

/// Whether `async_trait` made this name up, for a parameter that was written as a pattern.
pub fn is_async_trait_parameter(name: &Ident) -> bool {
    name.to_string().starts_with("__arg")
}

/// Whether this is the lifetime that `async_trait` adds, which every borrow of the method outlives.
///
/// It is known under the name that the model gives it, too.
pub fn is_async_trait_lifetime(lifetime: &Lifetime) -> bool {
    lifetime.ident == "async_trait" || lifetime.ident == "__of_async_trait"
}
