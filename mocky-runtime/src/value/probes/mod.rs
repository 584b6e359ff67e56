//! Asking the compiler what a type allows, where generated code names the type. Start with [`ladder`].

pub(crate) mod carrier;
pub(crate) mod ladder;
pub(crate) mod lifetimes;
pub(crate) mod live;
pub(crate) mod partial;
pub(crate) mod plan;
pub(crate) mod record;
pub(crate) mod view;
