//! One module per macro. Each runs a parser and an emitter, and gives the user's item back whatever happens.

pub mod double;
pub mod extend;
pub mod function;
mod item;
pub mod mock;
pub mod mocky;
pub mod spy;
pub mod test;
