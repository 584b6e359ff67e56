//! What a test wrote for an argument. These keep the impls of `IntoMatcher` apart, and are inferred.

/// A value that the argument compares with.
pub struct Equal;
/// A reference to such a value.
pub struct Referenced;
/// A value that stays with its thread.
pub struct Local;
/// A matcher, with whatever tells its own impls apart, such as the kinds of the matchers inside it.
pub struct Matching<Inner = ()>(Inner);
/// In [`Matching`], an impl of `Matcher`, which has nothing inside to convert.
pub struct Ready;
