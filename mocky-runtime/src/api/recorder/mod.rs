//! One function's double, with its types. Each method forwards to the engine.

pub(crate) mod answers;
pub(crate) mod asking;
pub(crate) mod common_call;
mod control;
mod count;
mod definition;
mod foreign_names;
mod mockall;
pub(crate) mod mode;
mod narrow;
pub(crate) mod taking;

pub use definition::Recorder;
