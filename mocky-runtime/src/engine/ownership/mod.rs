//! Which test a double belongs to: the ledger of its failures, and the scope of its spies.

pub(crate) mod ledger;
pub(crate) mod owner;
pub(crate) mod place;
pub(crate) mod scope;
pub(crate) mod thread;
