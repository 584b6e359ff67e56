//! The traits that a mock implements besides its own.

pub mod built_in;
pub mod extended;
pub mod extends;
pub mod well_known;
