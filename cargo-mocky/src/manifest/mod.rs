//! Putting mocky in mockall's place in each `Cargo.toml`.

mod dependencies;
mod features;

pub use self::dependencies::{Location, changes};
