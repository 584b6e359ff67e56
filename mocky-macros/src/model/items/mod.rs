//! What holds methods: a mock with its supertraits, or a spied item.

pub mod aliases;
pub mod hierarchy;
pub mod mock;
pub mod spy;
