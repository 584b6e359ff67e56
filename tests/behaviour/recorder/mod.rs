//! The vocabulary that every double shares.

mod answers;
mod any_value;
mod assertions;
mod counts;
mod log;
mod lone;
mod many;
mod model;
mod own_methods;
mod resolution;
mod scale;
mod sequences;
mod strict;
mod threads;
mod time;
mod unpolled;
mod untouched;
mod whole;
