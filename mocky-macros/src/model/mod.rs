//! What the parsers make and the emitters read.
//!
//! Start at [`mock::Mock`] and [`method::Method`]. The other files each work out one aspect of a method.

pub mod aliases;
pub mod anonymous;
pub mod async_callback;
pub mod asynchrony;
pub mod borrows;
pub mod captured;
pub mod context;
mod generic_input;
pub mod hierarchy;
pub mod impl_trait;
pub mod method;
pub mod mock;
pub mod output;
pub mod owned;
pub mod param;
pub mod receiver;
pub mod runtime;
pub mod scope;
pub mod spy;
pub mod transfer;
