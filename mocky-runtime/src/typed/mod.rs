//! The fourth layer: signatures, closures, and what generated code calls. Failures become panics here.

mod at_drop;
pub(crate) mod call;
pub(crate) mod closures;
pub(crate) mod common_call;
pub(crate) mod cx;
pub(crate) mod default;
pub(crate) mod doubles;
pub(crate) mod either;
pub(crate) mod enclosure;
pub(crate) mod family;
pub(crate) mod future;
pub(crate) mod handle;
mod identity;
pub(crate) mod lending;
pub(crate) mod logged;
pub(crate) mod owner;
pub(crate) mod param;
pub(crate) mod raise;
pub(crate) mod result_alias;
pub(crate) mod signature;
pub(crate) mod spied;
pub(crate) mod statics;
mod unwinding;
pub(crate) mod variance;
