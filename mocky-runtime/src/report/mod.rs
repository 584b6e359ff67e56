//! The third layer: how a failure or a timeline reads.
//!
//! It runs users' `Debug` impls, and so works on the engine's copies and takes no lock.

mod assertions;
mod call;
mod caller;
mod count;
mod diff;
mod layout;
pub(crate) mod line;
mod message;
mod mismatch;
mod misuse;
mod names;
mod paste;
mod sequence;
pub(crate) mod timeline;
mod words;

pub(crate) use message::{bounded, message};
