//! What every generated mock and spy is made of.

pub(crate) mod doubles;
pub(crate) mod handle;
pub(crate) mod identity;
pub(crate) mod spied;
pub(crate) mod statics;
