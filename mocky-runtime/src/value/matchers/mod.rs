//! What `with(..)` takes for each argument: a plain value, or one of these.
//!
//! A plain value is compared with `==`. Write it as the method takes it, in its owned form, or by reference. A matcher
//! sees the owned form, so a `&str` parameter is matched as a `String`. A stub keeps its matchers, so a closure in one
//! must be `'static`; a query's may borrow.
//!
//! ```
//! use mocky::matchers::{any, contains, not, within};
//!
//! let log = mocky::function!(fn(level: u8, text: &str));
//! log.as_fn()(3, "disk full");
//!
//! log.with(3, "disk full").assert_once();
//! log.with(within(2..), contains("disk")).assert_once();
//! log.with(not(3), any()).assert_never();
//! ```

mod custom;
mod element;
mod equality;
pub(crate) mod given;
mod how;
pub(crate) mod inference;
pub(crate) mod into_matcher;
mod local;
mod logic;
mod parts;
mod predicate;
pub(crate) mod test;

pub use custom::Matcher;
#[doc(hidden)]
pub use into_matcher::IntoMatcher;
pub use logic::{all_of, any, any_of, not};
pub use parts::{contains, ends_with, starts_with};
#[doc(hidden)]
pub use predicate::__pattern;
pub use predicate::{is, within};

#[doc(inline)]
pub use crate::__matching as matching;
