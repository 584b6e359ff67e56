//! What acts until it drops: spies, classes, scopes, gates and expected counts.

pub(crate) mod class;
pub(crate) mod expectation;
pub(crate) mod gate;
pub(crate) mod installed;
pub(crate) mod scope;
pub(crate) mod spy;
