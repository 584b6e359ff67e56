//! How many calls a test asks for.

use std::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

/// A number of calls, or a range of them. Made from a `usize` or any range of `usize`.
///
/// ```
/// let ping = mocky::function!(fn());
/// ping.as_fn()();
/// ping.assert_times(1);
/// ping.assert_times(1..=3);
/// assert_eq!(mocky::Times::from(2..).to_string(), "at least 2 calls");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Times {
    pub(crate) least: usize,
    /// The first count that is too many.
    pub(crate) limit: Option<usize>,
}

impl Times {
    pub(crate) fn contains(self, count: usize) -> bool {
        count >= self.least && !self.is_exceeded_by(count)
    }

    /// The greatest count in it, if there is one.
    pub(crate) fn most(self) -> Option<usize> {
        self.limit.map(|limit| limit.saturating_sub(1))
    }

    pub(crate) fn is_empty(self) -> bool {
        self.is_exceeded_by(self.least)
    }

    pub(crate) fn is_exceeded_by(self, count: usize) -> bool {
        self.limit.is_some_and(|limit| count >= limit)
    }
}

macro_rules! conversions {
    ($($ty:ty: |$value:pat_param| $least:expr, $limit:expr;)*) => {$(
        impl From<$ty> for Times {
            fn from($value: $ty) -> Self {
                Self { least: $least, limit: $limit }
            }
        }
    )*};
}

conversions! {
    usize: |count| count, count.checked_add(1);
    Range<usize>: |range| range.start, Some(range.end);
    RangeInclusive<usize>: |range| *range.start(), range.end().checked_add(1);
    RangeFrom<usize>: |range| range.start, None;
    RangeTo<usize>: |range| 0, Some(range.end);
    RangeToInclusive<usize>: |range| 0, range.end.checked_add(1);
    RangeFull: |_| 0, None;
}
