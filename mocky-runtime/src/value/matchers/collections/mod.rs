//! Matchers for the elements of a list or set, and the entries of a map.

mod contains;
mod in_any_order;
mod items;
mod pairing;

pub use contains::contains;
pub use in_any_order::in_any_order;
