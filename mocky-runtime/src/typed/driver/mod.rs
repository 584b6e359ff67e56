//! A call, from the generated method to its answer.

pub(crate) mod call;
pub(crate) mod common_call;
pub(crate) mod common_future;
pub(crate) mod future;
pub(crate) mod spied;
pub(crate) mod statics;
pub(crate) mod waiting;
