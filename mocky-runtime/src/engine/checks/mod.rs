//! What can fail a test: counts, sequences and assertions, and each failure as data.

pub(crate) mod assertions;
pub(crate) mod counted;
pub(crate) mod evidence;
pub(crate) mod failure;
pub(crate) mod progress;
pub(crate) mod sequence;
pub(crate) mod times;
