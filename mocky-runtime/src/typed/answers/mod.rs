//! The closures that answer calls or choose them, and what they are given.

pub(crate) mod async_closures;
pub(crate) mod callback;
pub(crate) mod closure_inference;
pub(crate) mod closures;
pub(crate) mod cx;
pub(crate) mod family;
pub(crate) mod scripted;
