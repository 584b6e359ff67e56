//! What `with` accepts for one argument.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use super::Matcher;
use super::test::Test;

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
pub(super) mod how {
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
