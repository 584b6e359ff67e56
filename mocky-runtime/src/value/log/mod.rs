//! An argument or result as the log holds it, and as a test reads it.

pub(crate) mod comparison;
pub(crate) mod fingerprint;
pub(crate) mod recorded;
pub(crate) mod scalar;
pub(crate) mod snapshot;
pub(crate) mod value;
