//! Generated code in edition 2021.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations, rust_2018_idioms, unreachable_pub, clippy::pedantic)]

#[path = "../guest.rs"]
pub mod guest;
