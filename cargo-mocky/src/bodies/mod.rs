//! The code of one file: its variables, and the method chains that may be mockall's.

mod file;
mod model;
pub mod types;
mod walk;

pub use self::file::File;
pub use self::model::{
    Access, Bodies, Branch, Chain, Fate, Function, Position, Slot, Supplier, Use, Variable, VariableId,
};
