//! The second layer: the type-erased state of a double, and one call from start to finish.
//!
//! Start with [`invocation`]. Nothing here panics or words a message: what goes wrong comes back as a
//! [`Failure`](failure::Failure).

pub(crate) mod assertions;
mod checks;
mod claims;
pub(crate) mod class;
pub(crate) mod clock;
pub(crate) mod counted;
pub(crate) mod double;
mod evidence;
pub(crate) mod failure;
mod index;
pub(crate) mod info;
pub(crate) mod invocation;
pub(crate) mod latch;
pub(crate) mod ledger;
mod lineup;
pub(crate) mod log;
mod matching;
pub(crate) mod name;
pub(crate) mod narrowing;
pub(crate) mod progress;
pub(crate) mod query;
pub(crate) mod ranking;
pub(crate) mod route;
pub(crate) mod scope;
mod search;
pub(crate) mod sequence;
mod settings;
pub(crate) mod slot;
pub(crate) mod stub;
pub(crate) mod stubbing;
pub(crate) mod table;
pub(crate) mod timeline;
pub(crate) mod times;
mod unjudged;
pub(crate) mod wait;
pub(crate) mod watcher;
