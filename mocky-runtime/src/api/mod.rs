//! The last layer: the names that tests use.

pub mod bounds;
pub(crate) mod doubles;
pub(crate) mod function;
pub(crate) mod guards;
pub(crate) mod harness;
pub(crate) mod order;
pub(crate) mod property;
pub(crate) mod recorder;
pub(crate) mod sequence;
pub(crate) mod timeline;
