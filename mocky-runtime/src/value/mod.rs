//! The first layer: how one argument or result is kept, compared and printed. It knows nothing of mocks.

pub(crate) mod arity;
pub(crate) mod bookkeeping;
pub(crate) mod erased;
pub(crate) mod log;
pub mod matchers;
pub(crate) mod probes;
pub(crate) mod stand_in;
pub(crate) mod store;
pub(crate) mod stubbed;
pub(crate) mod sync;
pub(crate) mod text;

pub use log::value::Value;
