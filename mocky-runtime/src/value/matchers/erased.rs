//! A matcher with its argument type erased.

use std::any::Any;
use std::fmt;
use std::marker::PhantomData;

use super::matcher::Matcher;
use super::mismatch::{Comparison, LiveMisses, Mismatch};
use crate::value::Value;
use crate::value::bookkeeping::printing;
use crate::value::log::fingerprint;
use crate::value::log::snapshot::Unreadable;
use crate::value::text;

/// The matcher for one argument, or for a part of one.
pub struct ErasedMatcher<'m> {
    /// `None` is `any()`, which never reads the value.
    matcher: Option<Box<dyn Matcher<dyn Any> + Send + Sync + 'm>>,
    /// For plain equality between two values of one type, its name.
    compared: Option<&'static str>,
    live_misses: LiveMisses,
}

impl<'m> ErasedMatcher<'m> {
    pub(super) fn any() -> Self {
        Self { matcher: None, compared: None, live_misses: LiveMisses::default() }
    }

    pub(crate) fn new<T: 'static>(matcher: impl Matcher<T> + Send + Sync + 'm) -> Self {
        Self::for_any_type(Downcasting(matcher, PhantomData))
    }

    pub(super) fn for_any_type(matcher: impl Matcher<dyn Any> + Send + Sync + 'm) -> Self {
        Self::boxed(Box::new(matcher))
    }

    fn boxed(matcher: Box<dyn Matcher<dyn Any> + Send + Sync + 'm>) -> Self {
        Self { matcher: Some(matcher), ..Self::any() }
    }

    /// Notes the types on the two sides of an `==`.
    pub(super) fn between(self, argument: &'static str, operand: &'static str) -> Self {
        Self { compared: (argument == operand).then_some(argument), ..self }
    }

    /// That of every value it accepts, if they all have one.
    pub(crate) fn fingerprint(&self) -> Option<u64> {
        self.compared.filter(|name| fingerprint::is_plain(name)).and(self.expected()).map(fingerprint::of)
    }

    pub(crate) fn is_any(&self) -> bool {
        self.matcher.is_none()
    }

    pub(super) fn check(&self, value: &dyn Any) -> bool {
        self.matcher.as_ref().is_none_or(|matcher| matcher.matches(value))
    }

    /// Checks a call's own argument. If the log has no copy of it, a miss is explained now, for a report to show later.
    pub(crate) fn check_live(&self, live: &dyn Any, logged: Option<&Value<'_>>) -> bool {
        let passes = self.check(live);
        if let (false, Some(Value::Snapshot(snapshot))) = (passes, logged)
            && !snapshot.has_copy()
        {
            self.live_misses.add(snapshot, self.explain_guarded(live));
        }
        passes
    }

    pub(crate) fn accepts(&self, value: &Value<'_>) -> Result<bool, Unreadable> {
        let Some(matcher) = &self.matcher else { return Ok(true) };
        let mut passes = true;
        value.inspect(&mut |value| passes = matcher.matches(value))?;
        Ok(passes)
    }

    /// The one value that passes, for a diff.
    pub(crate) fn expected(&self) -> Option<&dyn fmt::Debug> {
        self.matcher.as_ref()?.__expected()
    }

    pub(crate) fn summary(&self) -> String {
        text::inline(format_args!("{self:?}"))
    }

    /// Why a logged value does not pass. It is empty if the matcher does not say, or never saw the value.
    pub(crate) fn explain_logged(&self, value: &Value<'_>) -> Vec<Mismatch> {
        let mut mismatches = Vec::new();
        match (value.inspect(&mut |copy| mismatches = self.explain_guarded(copy)), value) {
            (Err(_), Value::Snapshot(snapshot)) => self.live_misses.of(snapshot),
            _ => mismatches,
        }
    }

    /// A matcher that panics while it explains has said nothing.
    fn explain_guarded(&self, value: &dyn Any) -> Vec<Mismatch> {
        let mut mismatches = Vec::new();
        printing(&mut || mismatches = self.explain_any(value)).map(|()| mismatches).unwrap_or_default()
    }

    /// Why a part of an argument does not pass. It is never empty. `shown` is the same part, if it prints.
    pub(super) fn explain_part(&self, part: &dyn Any, shown: Option<&dyn fmt::Debug>) -> Vec<Mismatch> {
        let mut mismatches = self.explain_any(part);
        if mismatches.is_empty() {
            mismatches.push(Comparison::new(self.summary(), self.expected(), shown).into());
        }
        mismatches
    }

    fn explain_any(&self, value: &dyn Any) -> Vec<Mismatch> {
        self.matcher.as_ref().map(|matcher| matcher.explain(value)).unwrap_or_default()
    }
}

impl fmt::Debug for ErasedMatcher<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.matcher {
            Some(matcher) => matcher.describe(f),
            None => f.write_str("any()"),
        }
    }
}

/// Lets an erased matcher be part of another, whether or not that knows the type.
macro_rules! part_of_another {
    ($([$($generics:tt)*] $value:ty),*) => {$(
        impl<$($generics)*> Matcher<$value> for ErasedMatcher<'_> {
            fn matches(&self, value: &$value) -> bool {
                self.check(value)
            }

            fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Debug::fmt(self, f)
            }

            fn explain(&self, value: &$value) -> Vec<Mismatch> {
                self.explain_any(value)
            }
        }
    )*};
}

part_of_another!([T: Any] T, [] dyn Any);

/// A matcher for `T`, which takes no value of another type.
struct Downcasting<T, M>(M, PhantomData<fn(&T)>);

impl<T: 'static, M: Matcher<T>> Matcher<dyn Any> for Downcasting<T, M> {
    fn matches(&self, value: &dyn Any) -> bool {
        let Some(value) = value.downcast_ref() else { return false };
        self.0.matches(value)
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.describe(f)
    }

    fn explain(&self, value: &dyn Any) -> Vec<Mismatch> {
        let Some(value) = value.downcast_ref() else { return Vec::new() };
        self.0.explain(value)
    }

    fn __expected(&self) -> Option<&dyn fmt::Debug> {
        self.0.__expected()
    }
}
