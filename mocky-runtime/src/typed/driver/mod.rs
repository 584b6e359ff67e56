//! A call, from the generated method to its answer.
//!
//! The method gives its arguments, as a tuple, and an [`adapter`] to one of two drivers: [`sync_call`] or
//! [`async_call`]. Start with the first. Both take their [`steps`] on a [`typed_call`].

pub(crate) mod adapter;
pub(crate) mod async_call;
mod capturing;
pub(crate) mod common;
pub(crate) mod detached;
mod steps;
mod stub_values;
mod sync_call;
pub(crate) mod typed_call;
pub(crate) mod waiting;
pub(crate) mod written;
