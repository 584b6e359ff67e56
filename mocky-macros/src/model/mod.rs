//! What the parsers make and the emitters read.
//!
//! Start at [`mock::Mock`] and [`method::Method`]. The other files each work out one aspect of a method.

pub mod arguments;
pub mod borrows;
pub mod context;
pub mod items;
pub mod method;
pub mod receiver;
pub mod results;
pub mod runtime;
pub mod scope;
