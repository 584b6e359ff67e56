//! Stubs: which calls each is about, and the order in which they are tried.

pub(crate) mod inbox;
pub(crate) mod index;
pub(crate) mod narrowing;
pub(crate) mod ranking;
pub(crate) mod stub;
pub(crate) mod stubbing;
pub(crate) mod watcher;
