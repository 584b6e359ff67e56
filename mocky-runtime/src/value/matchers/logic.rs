//! Matchers made of other matchers, or of none.

use std::{fmt, slice};

use super::conversion::inference::Hint;
use super::conversion::into_matcher::IntoMatcher;
use super::conversion::kind::Matching;
use super::conversion::list::IntoMatchers;
use super::erased::ErasedMatcher;
use super::matcher::{Matcher, describe_call};
use super::mismatch::Mismatch;

/// Matches every value, even one that the log could not copy.
///
/// ```
/// let put = mocky::function!(fn(key: &str, value: u8));
/// put.as_fn()("a", 1);
/// put.with("a", mocky::matchers::any()).assert_once();
/// ```
pub fn any() -> Anything {
    Anything
}

/// Matches what a value or matcher does not.
///
/// ```
/// let exit = mocky::function!(fn(code: i32));
/// exit.as_fn()(2);
/// exit.with(mocky::matchers::not(0)).assert_once();
/// ```
pub fn not<M>(matcher: M) -> Not<M> {
    Not(matcher)
}

/// Matches what every value or matcher in a tuple, array or `Vec` does.
///
/// ```
/// use mocky::matchers::{all_of, not, within};
///
/// let listen = mocky::function!(fn(port: u16));
/// listen.as_fn()(8080);
/// listen.with(all_of((within(1024..), not(8000)))).assert_once();
/// ```
pub fn all_of<List>(matchers: List) -> Several<List> {
    Several { quantifier: Quantifier::All, matchers }
}

/// Matches what at least one value or matcher in a tuple, array or `Vec` does.
///
/// ```
/// let request = mocky::function!(fn(verb: &str));
/// request.as_fn()("HEAD");
/// request.with(mocky::matchers::any_of(["GET", "HEAD"])).assert_once();
/// ```
pub fn any_of<List>(matchers: List) -> Several<List> {
    Several { quantifier: Quantifier::Any, matchers }
}

/// See [`any`].
#[derive(Clone, Copy)]
pub struct Anything;

/// See [`not`].
#[derive(Clone, Copy)]
pub struct Not<M>(M);

/// See [`all_of`] and [`any_of`].
#[derive(Clone, Copy)]
pub struct Several<List> {
    quantifier: Quantifier,
    matchers: List,
}

#[derive(Clone, Copy)]
enum Quantifier {
    All,
    Any,
}

impl Quantifier {
    fn apply(self, matchers: Vec<ErasedMatcher<'_>>) -> ErasedMatcher<'_> {
        match self {
            Self::All => ErasedMatcher::for_any_type(Conjunction(matchers)),
            Self::Any => ErasedMatcher::for_any_type(Disjunction(matchers)),
        }
    }
}

struct Negation<M>(M);

impl<T: ?Sized, M: Matcher<T>> Matcher<T> for Negation<M> {
    fn matches(&self, value: &T) -> bool {
        !self.0.matches(value)
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        describe_call(f, "not", slice::from_ref(&self.0))
    }
}

struct Conjunction<M>(Vec<M>);

impl<T: ?Sized, M: Matcher<T>> Matcher<T> for Conjunction<M> {
    fn matches(&self, value: &T) -> bool {
        self.0.iter().all(|matcher| matcher.matches(value))
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        describe_call(f, "all_of", &self.0)
    }

    fn explain(&self, value: &T) -> Vec<Mismatch> {
        // A later matcher may count on an earlier one having passed.
        let first_miss = self.0.iter().find(|matcher| !matcher.matches(value));
        first_miss.map(|matcher| matcher.explain(value)).unwrap_or_default()
    }
}

struct Disjunction<M>(Vec<M>);

impl<T: ?Sized, M: Matcher<T>> Matcher<T> for Disjunction<M> {
    fn matches(&self, value: &T) -> bool {
        self.0.iter().any(|matcher| matcher.matches(value))
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        describe_call(f, "any_of", &self.0)
    }
}

// `any()` is no `Matcher`, since that would need a value to look at.
#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<'m, T: ?Sized, Form> IntoMatcher<'m, T, Matching, Form> for Anything {
    fn __into_matcher(self) -> ErasedMatcher<'m> {
        ErasedMatcher::any()
    }
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<'m, T: ?Sized, Kind, Form, M> IntoMatcher<'m, T, Matching<(Kind,)>, Form> for Not<M>
where
    M: IntoMatcher<'m, T, Kind, Form> + Hint<T>,
{
    fn __into_matcher(self) -> ErasedMatcher<'m> {
        ErasedMatcher::for_any_type(Negation(self.0.__into_matcher()))
    }
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<'m, T: ?Sized, Kinds, Form, List> IntoMatcher<'m, T, Matching<(Kinds,)>, Form> for Several<List>
where
    List: IntoMatchers<'m, T, Kinds, Form>,
{
    fn __into_matcher(self) -> ErasedMatcher<'m> {
        self.quantifier.apply(self.matchers.into_matchers())
    }
}
