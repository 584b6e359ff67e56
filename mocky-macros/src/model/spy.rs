//! A spied function, and the impl block that it may be in.

use proc_macro2::Ident;
use syn::{Path, Type, Visibility};

use super::method::Method;
use crate::syntax::generics::FlatGenerics;

/// One spied function.
pub struct Spied {
    pub method: Method,
    pub installer: Ident,
    pub visibility: Visibility,
    pub is_strict: bool,
}

/// The impl block that a spied method is in.
pub struct SpiedImpl {
    pub generics: FlatGenerics,
    pub self_type: Type,
    pub trait_path: Option<Path>,
    /// A new type for the installers, where they cannot or should not go on the type itself.
    pub installer_type: Option<Ident>,
}
