//! The values that stubs give, each stored as its type allows.

pub(crate) mod storage;
pub(crate) mod supply;
pub(crate) mod variant;
