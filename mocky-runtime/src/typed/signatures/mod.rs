//! A method's signature as a type, and a logged call in its terms.

pub(crate) mod deferred;
pub(crate) mod logged_call;
pub(crate) mod param;
pub(crate) mod signature;
