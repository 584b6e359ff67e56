//! The order of events, and waiting for them.

pub(crate) mod alarm;
pub(crate) mod clock;
pub(crate) mod latch;
mod taking;
pub(crate) mod wait;
pub(crate) mod waiters;
