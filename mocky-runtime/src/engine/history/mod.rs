//! The log of calls, and the queries that read it.

pub(crate) mod log;
pub(crate) mod query;
pub(crate) mod search;
pub(crate) mod timeline;
