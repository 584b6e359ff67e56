//! Questions and rewrites on `syn` trees that know nothing of mocks.

pub mod bounds;
pub mod generics;
pub mod guess;
pub mod lifetimes;
pub mod names;
pub mod resolve;
pub mod search;
pub mod signature;
pub mod substitution;
pub mod types;
