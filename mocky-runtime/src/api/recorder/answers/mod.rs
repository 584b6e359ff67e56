//! The methods of a recorder that answer its calls.

pub(crate) mod any_value;
pub(crate) mod closures;
pub(crate) mod returns;
