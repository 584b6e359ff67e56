//! Turns the model into tokens. Nothing here can fail.
//!
//! `mocky-macros/expansions/` shows the output for a few typical items. [`mock`], [`spy`] and [`function`] each write
//! a whole item, from the types of [`recorder`] and the method bodies of [`call`].
//!
//! Generated code reaches everything, std included, through `mocky::__private`, so no name of the user's can shadow it.

pub mod call;
mod emitter;
pub mod export;
pub mod function;
mod layout;
mod locals;
pub mod mock;
pub mod recorder;
pub mod spy;
pub mod values;
pub mod variant;
mod wrapper;
