//! One binary for all behaviour, since linking each file on its own would take most of the time.

mod arguments;
mod doubles;
mod failures;
mod matchers;
mod recorder;
mod signatures;
mod support;
#[cfg(todays_solver)]
mod todays_solver;
mod trust;
