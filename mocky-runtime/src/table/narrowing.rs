//! Which calls a stub, gate or query is about.

use std::any::Any;
use std::fmt;
use std::panic::Location;
use std::sync::Arc;

use super::log::{Instantiation, Origin};
use crate::matchers::test::Test;
use crate::report::text;
use crate::value::Value;
use crate::value::kept::Unreadable;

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
}

/// An argument, by position, that a matcher could not look at.
pub(crate) struct Unmatchable(pub(crate) usize, pub(crate) Unreadable);

impl Narrowing<'_> {
    pub(crate) const EVERYTHING: Narrowing<'static> = Narrowing { filters: Vec::new(), window: Window::All };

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

/// As the test wrote it, such as `.with(7, any()).nth(1)`.
impl fmt::Display for Narrowing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for filter in &self.filters {
            match filter {
                Filter::Arguments(tests) => {
                    let mut summaries = Vec::new();
                    for test in tests.iter() {
                        summaries.push(test.summary());
                    }
                    write!(f, ".with({})", text::joined(&summaries, ", "))?;
                }
                Filter::Predicate { verb, .. } => write!(f, ".{verb}(..)")?,
                Filter::Receiver(_) => f.write_str(".on(..)")?,
                Filter::Instantiation(types) => write!(f, ".of{}()", types.turbofish())?,
            }
        }
        match self.window {
            Window::All => Ok(()),
            Window::Nth(index) => write!(f, ".nth({index})"),
            Window::Next { count, .. } => write!(f, ".next({count})"),
        }
    }
}
