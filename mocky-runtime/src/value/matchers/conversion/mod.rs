//! How what a test writes for one argument becomes a matcher, with the compiler inferring what it is.

mod copying;
pub(crate) mod form;
pub(crate) mod inference;
pub(crate) mod into_matcher;
pub(super) mod kind;
pub(super) mod list;
pub(crate) mod to_recorded;
