//! From a stub's value to the method's result.

pub(crate) mod default;
pub(crate) mod either;
pub(crate) mod enclosure;
pub(crate) mod lending;
pub(crate) mod mocks;
pub(crate) mod result_alias;
pub(crate) mod variance;
