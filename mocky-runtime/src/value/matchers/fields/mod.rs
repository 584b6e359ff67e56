//! `fields!`, the matcher for some fields of a struct, variant or tuple.

pub(crate) mod pattern;
pub(crate) mod printing;
mod syntax;
