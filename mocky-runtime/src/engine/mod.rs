//! The second layer: the type-erased state of a double, and one call from start to finish.
//!
//! Start with [`call`]. Nothing here panics or words a message: what goes wrong comes back as a
//! [`Failure`](checks::failure::Failure).

pub(crate) mod call;
pub(crate) mod checks;
pub(crate) mod history;
pub(crate) mod ownership;
pub(crate) mod state;
pub(crate) mod stubs;
pub(crate) mod time;
