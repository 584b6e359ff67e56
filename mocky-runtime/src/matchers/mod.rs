//! What `with(..)` takes for each argument: a plain value, or one of these.
//!
//! A matcher tests the log's owned copy, so a `&str` parameter is matched as a `String`. A plain value is compared
//! with `==`, and may be given by reference. A stub keeps its matchers, which must then be `'static`; a query's may
//! borrow.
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

mod logic;
mod parts;
mod predicate;
pub(crate) mod test;

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

pub use logic::{all_of, any, any_of, not};
pub use parts::{contains, ends_with, starts_with};
#[doc(hidden)]
pub use predicate::__pattern;
pub use predicate::{is, within};
use test::Test;

pub use crate::__matching as matching;

/// A matcher of your own, for arguments recorded as `T`.
///
/// ```
/// use mocky::matchers::Matcher;
/// use std::fmt;
///
/// struct MultipleOf(u32);
///
/// impl Matcher<u32> for MultipleOf {
///     fn matches(&self, value: &u32) -> bool {
///         value % self.0 == 0
///     }
///
///     fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
///         write!(f, "a multiple of {}", self.0)
///     }
/// }
///
/// let resize = mocky::function!(fn(bytes: u32));
/// resize.as_fn()(4096);
/// resize.with(MultipleOf(512)).assert_once();
/// ```
pub trait Matcher<T: ?Sized> {
    /// Whether `value` passes. It may run more than once for a call.
    fn matches(&self, value: &T) -> bool;

    /// Completes the words "expected ..." in a failure.
    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

/// What `with` accepts for an argument recorded as `T`. `How` is inferred; it keeps the kinds of impl apart.
#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot match an argument recorded as `{T}`",
    label = "expected a value that compares with `{T}`, or a matcher",
    note = "a plain value needs `{T}: PartialEq<{Self}>`, and must be `Debug + Send + Sync`",
    note = "otherwise use `is(|value: &{T}| ..)` or `any()` from `mocky::matchers`, or `when(..)` for a stub"
)]
pub trait IntoMatcher<'m, T: ?Sized, How> {
    fn __into_test(self) -> Test<'m>;
}

/// The markers for `How`.
mod how {
    pub struct Equal;
    pub struct Referenced;
    pub struct Custom;
    pub struct Builtin<Inner = ()>(Inner);
}

#[diagnostic::do_not_recommend]
impl<'m, T: PartialEq<V> + 'static, V: fmt::Debug + Send + Sync + 'm> IntoMatcher<'m, T, how::Equal> for V {
    fn __into_test(self) -> Test<'m> {
        Test::compared("", self, |value, expected| Some(value.downcast_ref::<T>()? == expected))
    }
}

#[diagnostic::do_not_recommend]
impl<'m, T: Clone + PartialEq + fmt::Debug + Send + Sync + 'static> IntoMatcher<'m, T, how::Referenced> for &T {
    fn __into_test(self) -> Test<'m> {
        IntoMatcher::<T, how::Equal>::__into_test(T::clone(self))
    }
}

macro_rules! literals {
    ($($ty:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'m> IntoMatcher<'m, $ty, how::Builtin> for &str {
            fn __into_test(self) -> Test<'m> {
                IntoMatcher::<$ty, how::Equal>::__into_test(<$ty>::from(self))
            }
        }
    )*};
}

// Text that std does not compare with a literal.
literals!(PathBuf, Box<str>, Arc<str>);

#[diagnostic::do_not_recommend]
impl<'m, T: 'static, M: Matcher<T> + Send + Sync + 'm> IntoMatcher<'m, T, how::Custom> for M {
    fn __into_test(self) -> Test<'m> {
        Test::typed(self)
    }
}
