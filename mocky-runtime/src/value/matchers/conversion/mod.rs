//! Turns what a test writes for one argument into a matcher. The compiler infers what it is.

mod copying;
pub(crate) mod form;
pub(crate) mod inference;
pub(crate) mod into_matcher;
pub(super) mod kind;
pub(super) mod list;
pub(crate) mod to_recorded;
