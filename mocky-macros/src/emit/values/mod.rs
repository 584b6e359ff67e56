//! Converting arguments and results: for the log, for an answer, and back.

pub mod answer_arguments;
pub mod argument;
pub mod object;
pub mod recording;
pub mod result;
