//! The message for each kind of failure. Start with [`message`].

pub(crate) mod assertions;
pub(crate) mod call;
mod call_list;
pub(crate) mod count;
pub(crate) mod message;
pub(crate) mod mismatch;
pub(crate) mod misuse;
pub(crate) mod sequence;
