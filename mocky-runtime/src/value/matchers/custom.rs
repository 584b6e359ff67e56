//! The trait for matchers that users write.

use std::fmt;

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
