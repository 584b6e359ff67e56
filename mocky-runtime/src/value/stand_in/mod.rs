//! Values of types that a test cannot name.

#[cfg(feature = "serde")]
mod json_tree;
pub(crate) mod opaque;
pub(crate) mod pool;
pub(crate) mod serialized;
