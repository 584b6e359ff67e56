//! The vocabulary that every double shares.

mod answers;
mod assertions;
mod log;
mod lone;
mod matchers;
mod model;
mod resolution;
mod scale;
mod threads;
mod time;
mod whole;
