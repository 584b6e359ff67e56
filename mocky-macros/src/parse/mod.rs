//! Reads users' items into the model. This is the only stage that reports errors.

pub mod built_in;
pub mod conditions;
pub mod declared;
pub mod errors;
pub mod extended;
pub mod extends;
pub mod foreign;
pub mod function;
pub mod impls;
pub mod marks;
pub mod members;
mod method_bounds;
pub mod options;
pub mod siblings;
pub mod spied;
pub mod traits;
pub mod unfinished;
pub mod variant;
mod well_known;
