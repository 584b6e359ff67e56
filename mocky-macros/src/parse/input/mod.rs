//! What any item may come with: options, marks, conditions and mistakes.

pub mod conditions;
pub mod errors;
pub mod marks;
pub mod options;
pub mod unfinished;
mod values;
