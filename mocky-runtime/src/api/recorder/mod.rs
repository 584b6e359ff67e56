//! The typed face of one function's double. Each method forwards to the engine.

mod answer;
mod ask;
mod common_call;
mod control;
mod count;
mod definition;
pub(crate) mod mode;
mod narrow;
mod wait;

pub use definition::Recorder;
