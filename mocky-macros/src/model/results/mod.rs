//! A method's result: when it comes, and how a stub's value becomes it.

pub mod asynchrony;
pub mod impl_trait;
pub mod output;
