//! A test that passes has checked what it reads as, and one that fails ends and says why.

mod against_mockall;
mod chains;
mod ending;
mod guards;
mod reports;
mod turns;
mod unwinding;
