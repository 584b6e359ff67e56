//! The command: its flags, and the order of its work.

mod migrate;
mod options;
mod plan;
mod summary;

pub use self::migrate::run;
pub use self::options::Options;
