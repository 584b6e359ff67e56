//! The fourth layer: signatures, closures, and what generated code calls. Failures become panics here.

pub(crate) mod answers;
pub(crate) mod driver;
pub(crate) mod failing;
pub(crate) mod mock;
pub(crate) mod results;
pub(crate) mod signatures;
