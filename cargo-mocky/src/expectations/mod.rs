//! Finding the expectations: `mock.expect_f()` or `context.expect()`, and the steps that follow.

mod census;
mod find;
mod model;
mod openers;
mod parts;
mod raw_bounds;
mod rivals;

pub use self::census::{Census, Ending, Link};
pub use self::model::{Expectation, Fragment, Opener, Stage, Step};
pub use self::parts::sequence_at;
