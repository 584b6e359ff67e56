//! A method's signature as a type, and a logged call in its terms.

pub(crate) mod deferred;
pub(crate) mod functions;
pub(crate) mod logged_call;
pub(crate) mod param;
pub(crate) mod replay;
pub(crate) mod signature;
pub(crate) mod taking;
