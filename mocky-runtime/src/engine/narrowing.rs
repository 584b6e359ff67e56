//! Which calls a stub, gate or query is about.

use std::any::Any;
use std::panic::{AssertUnwindSafe, Location, catch_unwind};
use std::sync::Arc;

use super::log::{Instantiation, Origin};
use crate::value::Value;
use crate::value::kept::Unreadable;
use crate::value::matchers::test::Test;

/// Filters that must all pass, then a window over the calls that do.
#[derive(Clone)]
pub struct Narrowing<'m> {
    pub(crate) filters: Vec<Filter<'m>>,
    pub(crate) window: Window,
}

#[derive(Clone)]
pub(crate) enum Filter<'m> {
    Arguments(Arc<[Test<'m>]>),
    /// A boxed closure, whose type only the call site knows.
    Predicate {
        closure: Arc<dyn Any + Send + Sync>,
        verb: &'static str,
        location: &'static Location<'static>,
    },
    Receiver(usize),
    Instantiation(Instantiation),
}

#[derive(Clone, Copy)]
pub(crate) enum Window {
    All,
    Nth(usize),
    /// `from` is how many calls the log held when this was written.
    Next {
        count: usize,
        from: usize,
    },
}

/// Runs a `when` or `on_where` closure on the live arguments.
pub type RunPredicate<'a> = &'a dyn Fn(&dyn Any) -> bool;

/// A call as the filters see it.
pub(crate) struct Subject<'a> {
    pub(crate) arguments: &'a [Value<'static>],
    pub(crate) origin: Option<Origin>,
    pub(crate) run: RunPredicate<'a>,
}

impl<'a> Subject<'a> {
    /// A call that is over or out of reach, for which predicates count as passed.
    pub(crate) fn recorded(arguments: &'a [Value<'static>], origin: Option<Origin>) -> Self {
        Self { arguments, origin, run: &|_| true }
    }

    /// The positions of the arguments that fail their tests. It is for reports, so a test that panics has failed.
    pub(crate) fn rejected_by(&self, tests: &[Test<'_>]) -> Vec<usize> {
        let passes = |at: usize| catch_unwind(AssertUnwindSafe(|| tests[at].accepts(&self.arguments[at])));
        (0..self.arguments.len()).filter(|&at| !matches!(passes(at), Ok(Ok(true)))).collect()
    }
}

/// An argument, by position, that a matcher could not look at.
pub(crate) struct Unmatchable(pub(crate) usize, pub(crate) Unreadable);

impl<'m> Narrowing<'m> {
    pub(crate) const EVERYTHING: Narrowing<'static> = Narrowing { filters: Vec::new(), window: Window::All };

    pub(crate) fn and(&self, filter: Filter<'m>) -> Self {
        let mut narrower = self.clone();
        narrower.filters.push(filter);
        narrower
    }

    pub(crate) fn within(&self, window: Window) -> Self {
        Self { filters: self.filters.clone(), window }
    }

    pub(crate) fn is_everything(&self) -> bool {
        self.filters.is_empty() && matches!(self.window, Window::All)
    }

    pub(crate) fn accepts(&self, subject: &Subject<'_>) -> Result<bool, Unmatchable> {
        for filter in &self.filters {
            if !filter.accepts(subject)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// How far a call is from passing: the number of arguments and other filters it fails.
    pub(crate) fn distance(&self, subject: &Subject<'_>) -> usize {
        let failed = |filter: &Filter<'_>| match filter {
            Filter::Arguments(tests) => subject.rejected_by(tests).len(),
            other => usize::from(!matches!(other.accepts(subject), Ok(true))),
        };
        self.filters.iter().map(failed).sum()
    }

    pub(crate) fn has_predicate(&self) -> bool {
        self.filters.iter().any(|filter| matches!(filter, Filter::Predicate { .. }))
    }

    pub(crate) fn has_instantiation(&self) -> bool {
        matches!(self.filters.first(), Some(Filter::Instantiation(_)))
    }
}

impl Filter<'_> {
    pub(crate) fn accepts(&self, subject: &Subject<'_>) -> Result<bool, Unmatchable> {
        let origin = subject.origin.unwrap_or_default();
        Ok(match self {
            Self::Arguments(tests) => {
                for (position, value) in subject.arguments.iter().enumerate() {
                    if !tests[position].accepts(value).map_err(|why| Unmatchable(position, why))? {
                        return Ok(false);
                    }
                }
                true
            }
            Self::Predicate { closure, .. } => (subject.run)(&**closure),
            Self::Receiver(address) => origin.receiver == Some(*address),
            Self::Instantiation(wanted) => origin.instantiation.is_some_and(|actual| actual.id == wanted.id),
        })
    }
}
