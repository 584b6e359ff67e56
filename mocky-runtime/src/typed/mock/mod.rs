//! What every generated mock is made of.

pub(crate) mod doubles;
pub(crate) mod handle;
pub(crate) mod identity;
