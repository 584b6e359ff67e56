//! A method that makes a call: it gives its arguments and an adapter to one of the runtime's two drivers.
//!
//! Start with [`body`].

mod argument_adapter;
mod body;
pub mod call_site;
mod common_call;
mod detached;
mod dispatch;
pub mod future;
pub mod method;
mod result_adapter;
