//! What the command tells its user.

mod finding;
pub mod progress;
mod summary;

pub use self::finding::{Finding, Location};
pub use self::summary::{Counted, Report, counted};
