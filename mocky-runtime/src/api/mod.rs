//! The last layer: the names that tests use.

pub mod bounds;
pub(crate) mod checked;
pub(crate) mod class;
pub(crate) mod doubles;
pub(crate) mod expectation;
pub(crate) mod function;
pub(crate) mod gate;
mod installed;
pub(crate) mod isolated;
pub(crate) mod order;
pub(crate) mod property;
pub(crate) mod recorder;
pub(crate) mod scope;
pub(crate) mod sequence;
pub(crate) mod spy;
pub(crate) mod timeline;
