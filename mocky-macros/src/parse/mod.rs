//! Reads users' items into the model. This is the only stage that reports errors.

pub mod declared;
pub mod foreign;
pub mod function;
pub mod impls;
pub mod input;
pub mod members;
mod method_bounds;
pub mod siblings;
pub mod spied;
pub mod supertraits;
pub mod traits;
pub mod variant;
