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

// Each matcher is a plain impl of `Matcher`. One that holds values or other matchers is made in two steps, since what
// those are is known only with the argument's type. `not(3)` gives a `Not`, which `with` converts to a `Negation`.

mod affix;
mod collections;
pub(crate) mod conversion;
mod equality;
pub(crate) mod erased;
pub(crate) mod fields;
mod logic;
mod matcher;
pub(crate) mod mismatch;
mod option;
mod predicate;

pub use affix::{ends_with, starts_with};
pub use collections::{contains, in_any_order};
#[doc(hidden)]
pub use conversion::into_matcher::IntoMatcher;
pub use logic::{all_of, any, any_of, not};
pub use matcher::Matcher;
pub use mismatch::Mismatch;
pub use option::some;
#[doc(hidden)]
pub use predicate::__pattern;
pub use predicate::{is, within};

#[doc(inline)]
pub use crate::{__fields as fields, __matching as matching};
