//! A method's recorder: its type, the impls that its closures need, and its names and docs.

pub mod async_closures;
pub mod closures;
mod deferred;
pub mod docs;
pub mod info;
pub mod instantiation;
mod params;
pub mod signature;
mod upcasting;
