//! Values of types that a test cannot name.

pub(crate) mod opaque;
pub(crate) mod pool;
pub(crate) mod serialized;
