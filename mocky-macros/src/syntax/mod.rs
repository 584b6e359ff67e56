//! Questions and rewrites on `syn` trees that know nothing of mocks.

pub mod arguments;
pub mod bounds;
pub mod known;
pub mod lifetimes;
pub mod names;
pub mod search;
pub mod substitute;
pub mod types;
