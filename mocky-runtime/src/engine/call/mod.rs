//! The life of one call. Start with [`invocation`].

pub(crate) mod checks;
pub(crate) mod claims;
pub(crate) mod invocation;
pub(crate) mod route;
