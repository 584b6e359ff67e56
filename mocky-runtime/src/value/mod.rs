//! The first layer: how one argument or result is kept, compared and printed. It knows nothing of mocks.

pub(crate) mod arity;
pub(crate) mod carrier;
pub(crate) mod comparison;
pub(crate) mod erased;
mod fingerprint;
pub(crate) mod keeping;
pub(crate) mod kept;
pub(crate) mod ladder;
pub(crate) mod lifetimes;
pub(crate) mod live;
pub(crate) mod logged;
pub mod matchers;
pub(crate) mod mute;
pub(crate) mod opaque;
mod partial;
pub(crate) mod plan;
pub(crate) mod pool;
pub(crate) mod probe;
pub(crate) mod recorded;
pub(crate) mod scalar;
pub(crate) mod serialized;
pub(crate) mod store;
pub(crate) mod supply;
pub(crate) mod sync;
pub(crate) mod text;
pub(crate) mod variant;

pub use logged::Value;
