//! Matchers that test a value as a whole.

use std::borrow::Borrow;
use std::fmt;
use std::marker::PhantomData;
use std::ops::RangeBounds;
use std::panic::Location;

use super::matcher::Matcher;

/// See [`is`].
pub struct Is<U: ?Sized, F> {
    predicate: F,
    description: Description,
    tested: PhantomData<fn(&U)>,
}

#[derive(Clone, Copy)]
enum Description {
    Closure(&'static Location<'static>),
    Pattern(&'static str),
}

impl<U: ?Sized, F: Clone> Clone for Is<U, F> {
    fn clone(&self) -> Self {
        Self { predicate: self.predicate.clone(), ..*self }
    }
}

impl<U: ?Sized, F: Copy> Copy for Is<U, F> {}

/// Matches what a closure accepts. Name its parameter's type: the recorded one, or a borrowed form such as `&str`.
///
/// ```
/// let rename = mocky::function!(fn(name: &str));
/// rename.as_fn()("ada");
/// rename.with(mocky::matchers::is(|name: &str| name.len() == 3)).assert_once();
/// ```
#[track_caller]
pub fn is<U: ?Sized, F: Fn(&U) -> bool>(predicate: F) -> Is<U, F> {
    Is { predicate, description: Description::Closure(Location::caller()), tested: PhantomData }
}

/// What `matching!` expands to.
#[doc(hidden)]
pub fn __pattern<U: ?Sized, F: Fn(&U) -> bool>(text: &'static str, predicate: F) -> Is<U, F> {
    Is { description: Description::Pattern(text), ..is(predicate) }
}

/// Matches what a pattern does, with an optional `if` guard on references to what it binds.
///
/// ```
/// use mocky::matchers::matching;
///
/// let retry = mocky::function!(fn(limit: Option<u8>, mode: &str));
/// retry.as_fn()(Some(4), "fast");
/// retry.with(matching!(Some(3..)), matching!("fast" | "eager")).assert_once();
/// retry.with(matching!(Some(n) if *n > 9), "fast").assert_never();
/// ```
// Not hidden, since that would hide `matchers::matching` too.
#[macro_export]
macro_rules! __matching {
    ($pattern:pat $(if $guard:expr)? $(,)?) => {
        $crate::matchers::__pattern(::core::stringify!($pattern $(if $guard)?), |value| ::core::matches!(value, $pattern $(if $guard)?))
    };
}

impl<T: Borrow<U>, U: ?Sized, F: Fn(&U) -> bool> Matcher<T> for Is<U, F> {
    fn matches(&self, value: &T) -> bool {
        (self.predicate)(value.borrow())
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.description {
            Description::Closure(location) => write!(f, "is(the closure at {}:{})", location.file(), location.line()),
            Description::Pattern(text) => write!(f, "matching!({text})"),
        }
    }
}

/// See [`within`].
#[derive(Clone, Copy)]
pub struct Within<R>(R);

/// Matches a value in a range.
///
/// ```
/// let sleep = mocky::function!(fn(millis: u64));
/// sleep.as_fn()(250);
/// sleep.with(mocky::matchers::within(200..=300)).assert_once();
/// ```
pub fn within<R>(range: R) -> Within<R> {
    Within(range)
}

impl<T: PartialOrd, R: RangeBounds<T> + fmt::Debug> Matcher<T> for Within<R> {
    fn matches(&self, value: &T) -> bool {
        self.0.contains(value)
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "within({:?})", self.0)
    }
}
