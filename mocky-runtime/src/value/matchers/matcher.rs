//! The trait that every matcher implements.

use std::fmt;

use super::mismatch::Mismatch;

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

    /// Says what is wrong with a `value` that did not pass. A failure shows each [`Mismatch`] on a line of its own.
    /// With none, which is the default, it shows the description and the whole value.
    ///
    /// ```should_panic
    /// use mocky::matchers::{Matcher, Mismatch};
    /// use std::fmt;
    ///
    /// struct Sorted;
    ///
    /// impl Matcher<Vec<u8>> for Sorted {
    ///     fn matches(&self, value: &Vec<u8>) -> bool {
    ///         value.is_sorted()
    ///     }
    ///
    ///     fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    ///         f.write_str("a sorted list")
    ///     }
    ///
    ///     fn explain(&self, value: &Vec<u8>) -> Vec<Mismatch> {
    ///         let drops = (1..value.len()).filter(|&at| value[at] < value[at - 1]);
    ///         drops.map(|at| Mismatch::new("is less than the one before").at(format!("[{at}]"))).collect()
    ///     }
    /// }
    ///
    /// let merge = mocky::function!(fn(keys: &[u8]));
    /// merge.as_fn()(&[1, 5, 3]);
    /// merge.with(Sorted).assert_once(); // keys[2]: is less than the one before
    /// ```
    fn explain(&self, value: &T) -> Vec<Mismatch> {
        let _ = value;
        Vec::new()
    }

    /// The one value that passes, for a diff.
    #[doc(hidden)]
    fn __expected(&self) -> Option<&dyn fmt::Debug> {
        None
    }
}

/// Describes a matcher that is made of others, as `name(first, second)`.
pub(super) fn describe_call<T: ?Sized, M: Matcher<T>>(
    f: &mut fmt::Formatter<'_>,
    name: &str,
    matchers: &[M],
) -> fmt::Result {
    write!(f, "{name}(")?;
    for (position, matcher) in matchers.iter().enumerate() {
        if position > 0 {
            f.write_str(", ")?;
        }
        matcher.describe(f)?;
    }
    f.write_str(")")
}
