//! The declarations of mocks, and the imports and impls that go with them.

pub mod doubles;
pub mod handwritten;
mod modules;
mod types;

pub use self::types::rewrite;
