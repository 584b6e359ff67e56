//! The life of one call. Start with [`invocation`].

mod admitting;
mod answering;
mod checks;
mod choice;
mod claims;
mod deferring;
pub(crate) mod invocation;
pub(crate) mod route;
