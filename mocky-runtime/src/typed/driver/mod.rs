//! A call, from the generated method to its answer.
//!
//! The method gives its arguments, as a tuple, and an [`adapter`] to one of two drivers: [`sync_call`] or
//! [`async_call`]. Start with the first. Both take their steps on a [`typed_call`], which is compiled once.

pub(crate) mod adapter;
pub(crate) mod async_call;
pub(crate) mod common;
pub(crate) mod detached;
pub(crate) mod spied;
pub(crate) mod statics;
mod stub_values;
pub(crate) mod sync_call;
pub(crate) mod typed_call;
pub(crate) mod waiting;
