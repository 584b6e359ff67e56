//! How a failure reaches its test.

pub(crate) mod answers;
pub(crate) mod at_drop;
mod exit;
pub(crate) mod owner;
pub(crate) mod raise;
pub(crate) mod unwinding;
