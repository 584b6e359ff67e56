//! The markers that keep the impls of `IntoMatcher` apart. The compiler infers which one applies.

/// A value that the argument compares with.
pub struct Equal;
/// A reference to such a value.
pub struct Referenced;
/// A value that stays with its thread.
pub struct Local;
/// An impl of `Matcher`.
pub struct Custom;
/// One of our matchers, with the markers of those inside it.
pub struct Builtin<Inner = ()>(Inner);
