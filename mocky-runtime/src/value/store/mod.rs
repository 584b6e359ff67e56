//! Places to keep users' values inside a mock that is always `Send + Sync`.

pub(crate) mod arena;
pub(crate) mod bound;
mod exclusive;
mod lease;

pub(crate) use exclusive::Denied;
pub use lease::Lease;
pub(crate) use lease::Store;
