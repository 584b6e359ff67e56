//! A spied function, and the impl block that it may be in.

use proc_macro2::Ident;
use syn::{Path, Type, Visibility};

use crate::model::method::Method;
use crate::syntax::generics::FlatGenerics;
use crate::syntax::resolve::AssociatedType;

/// One spied function.
pub struct Spied {
    pub method: Method,
    pub installer: Ident,
    pub visibility: Visibility,
    /// Why it is left as it is, with an installer that says so.
    pub obstacle: Option<Obstacle>,
    /// It has `#[track_caller]`.
    pub tracks_caller: bool,
    /// Its signature may be more general than its trait's, so its body cannot be reached through that.
    pub is_detached: bool,
    pub is_strict: bool,
}

/// What keeps a spy from a function.
#[derive(Clone, Copy)]
pub enum Obstacle {
    Const,
    /// It returns `impl Future<Output = impl Trait>`, and no wrapper could name both the future and its output.
    UnnamedOutput,
}

/// The impl block that a spied method is in.
pub struct SpiedImpl {
    pub generics: FlatGenerics,
    pub self_type: Type,
    pub trait_path: Option<Path>,
    pub associated: Vec<AssociatedType>,
    /// Those of `generics` that an installer has.
    pub installer_generics: FlatGenerics,
    /// A new type for the installers, where they cannot or should not go on the type itself.
    pub installer_type: Option<Ident>,
}
