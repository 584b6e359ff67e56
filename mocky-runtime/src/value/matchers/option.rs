//! The matcher for what is inside an `Option`.

use std::{fmt, slice};

use super::conversion::form::ContainerForm;
use super::conversion::inference::Hint;
use super::conversion::into_matcher::IntoMatcher;
use super::conversion::kind::Matching;
use super::erased::ErasedMatcher;
use super::matcher::{Matcher, describe_call};
use super::mismatch::Mismatch;

/// Matches a `Some` that holds what a value or matcher does.
///
/// ```
/// use mocky::matchers::{ends_with, some};
///
/// let build = mocky::function!(fn(output: Option<String>));
/// build.as_fn()(Some("/tmp/x81/app".into()));
/// build.with(some(ends_with("/app"))).assert_once();
/// ```
pub fn some<M>(matcher: M) -> SomeOf<M> {
    SomeOf(matcher)
}

/// See [`some`].
#[derive(Clone, Copy)]
pub struct SomeOf<M>(M);

struct IsSomeAnd<M>(M);

impl<T, M: Matcher<T>> Matcher<Option<T>> for IsSomeAnd<M> {
    fn matches(&self, option: &Option<T>) -> bool {
        option.as_ref().is_some_and(|value| self.0.matches(value))
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        describe_call(f, "some", slice::from_ref(&self.0))
    }

    fn explain(&self, option: &Option<T>) -> Vec<Mismatch> {
        option.as_ref().map(|value| self.0.explain(value)).unwrap_or_default()
    }
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<'m, T: 'static, Kind, Form, M> IntoMatcher<'m, Option<T>, Matching<(Kind,)>, Form> for SomeOf<M>
where
    Form: ContainerForm,
    M: IntoMatcher<'m, T, Kind, Form::Element> + Hint<T>,
{
    fn __into_matcher(self) -> ErasedMatcher<'m> {
        ErasedMatcher::new::<Option<T>>(IsSomeAnd(self.0.__into_matcher()))
    }
}
