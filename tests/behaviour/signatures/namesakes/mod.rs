//! Each guess by name meets something else of that name, which either does not fool it or overrules it.

mod aliases;
mod attributes;
mod derives;
mod results;
mod senders;
mod traits;
mod types;
