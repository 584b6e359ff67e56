//! What a double holds: a table for each method, its settings, and the instances of a class.

pub(crate) mod class;
pub(crate) mod double;
pub(crate) mod info;
pub(crate) mod name;
pub(crate) mod settings;
pub(crate) mod slot;
pub(crate) mod table;
