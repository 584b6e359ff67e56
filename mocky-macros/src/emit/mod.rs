//! Turns the model into tokens. Nothing here can fail.
//!
//! `mocky-macros/expansions/` shows the output for a few typical items. [`mock`], [`spy`] and [`function`] each write
//! a whole item, from the types of `signature` and the method bodies of `body`.
//!
//! Generated code reaches everything, std included, through `mocky::__private`, so no name of the user's can shadow it.

mod answer;
mod argument;
mod async_closures;
mod body;
mod call_site;
mod closures;
mod common_call;
mod dispatch;
mod docs;
mod early;
mod emitter;
pub mod export;
pub mod function;
mod future;
mod given;
mod info;
mod instantiation;
mod layout;
mod locals;
mod method;
pub mod mock;
mod recording;
mod result;
mod signature;
pub mod spy;
pub mod variant;
mod wrapper;
