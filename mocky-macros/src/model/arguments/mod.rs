//! A method's parameters: how each is logged, matched and handed to an answer.

pub mod anonymous;
pub mod async_callback;
pub mod captured;
pub mod concrete;
pub mod generic_input;
pub mod owned;
pub mod param;
pub mod transfer;
