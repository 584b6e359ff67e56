//! The third layer: how a failure or a timeline reads.
//!
//! It runs users' `Debug` impls, and so works on the engine's copies and takes no lock.

mod caller;
mod diff;
pub(crate) mod failures;
mod layout;
pub(crate) mod line;
mod names;
mod paste;
pub(crate) mod timeline;
mod unordered;
mod words;

pub(crate) use failures::message::{bounded, message};
