//! Asking Rust's tools about the new text: whether it builds, what it no longer needs, and how it is laid out.

mod cargo;
mod checker;
mod lines;
mod rustfmt;
mod unneeded;

pub use self::cargo::Features;
pub use self::checker::{Checker, Failure};
pub use self::rustfmt::Formatter;
