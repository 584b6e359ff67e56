//! The methods of a recorder that answer its calls.

pub(crate) mod any_value;
pub(super) mod chain;
pub(crate) mod closures;
pub(super) mod misread;
mod mocks;
pub(crate) mod returns;
