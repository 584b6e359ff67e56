//! Which calls a stub, gate or query is about.

use std::any::Any;
use std::panic::{AssertUnwindSafe, Location, catch_unwind};
use std::sync::{Arc, OnceLock};

use crate::engine::history::log::{Instantiation, Origin};
use crate::value::bookkeeping::Bookkeeping;
use crate::value::log::snapshot::Unreadable;
use crate::value::matchers::erased::ErasedMatcher;
use crate::value::{Value, text};

/// Filters that must all pass, then a window over the calls that do.
#[derive(Clone)]
pub struct Narrowing<'m> {
    pub(crate) filters: Vec<Filter<'m>>,
    pub(crate) window: Window,
}

#[derive(Clone)]
pub(crate) enum Filter<'m> {
    Arguments(Arc<[ErasedMatcher<'m>]>),
    /// A boxed closure, whose type only the call site knows.
    Predicate {
        closure: Arc<dyn Any + Send + Sync>,
        verb: &'static str,
        location: &'static Location<'static>,
        /// The first query sets this, since only a query can ask that the signature has one.
        replay: OnceLock<Replay>,
    },
    Receiver(usize),
    Instantiation(Instantiation),
}

/// Runs a `when` closure on the log's copies of a call's arguments.
pub(crate) type Replay = fn(&dyn Any, &[Value<'static>]) -> Result<bool, Unmatchable>;

#[derive(Clone, Copy)]
pub(crate) enum Window {
    All,
    /// `written` tells the answers in one chain from those of a later `nth` for the same call.
    Nth {
        index: usize,
        written: u64,
    },
    /// `after` is when this was written, on the clock that orders calls.
    Next {
        count: usize,
        after: u64,
    },
}

impl Window {
    /// Where in it is the call that passed the filters after `earlier` others, if anywhere.
    pub(crate) fn position_of(self, earlier: usize) -> Option<usize> {
        match self {
            Self::All => Some(earlier),
            Self::Nth { index, .. } => (earlier == index).then_some(0),
            Self::Next { count, .. } => (earlier < count).then_some(earlier),
        }
    }
}

/// What only the code that makes a call can do, while the call lasts.
#[derive(Clone, Copy)]
pub struct LiveCall<'a> {
    /// The arguments, by position, that matchers can look at in place. The others are matched by their copies.
    pub arguments: &'a [Option<&'a dyn Any>],
    /// Runs a `when` or `on_where` closure.
    pub predicate: &'a dyn Fn(&dyn Any) -> bool,
}

impl LiveCall<'_> {
    /// For a call that is over or out of reach, and passes every predicate.
    pub const PASSING: Self = Self { arguments: &[], predicate: &|_| true };
    /// For one that passes none.
    pub const FAILING: Self = Self { arguments: &[], predicate: &|_| false };
}

/// A call as the filters see it.
pub(crate) struct Subject<'a> {
    pub(crate) arguments: &'a [Value<'static>],
    pub(crate) origin: Option<Origin>,
    /// It is `None` for a call that is over.
    pub(crate) live: Option<LiveCall<'a>>,
}

impl<'a> Subject<'a> {
    /// A call that is over. A predicate that cannot be run on its copies counts as passed.
    pub(crate) fn recorded(arguments: &'a [Value<'static>], origin: Option<Origin>) -> Self {
        Self { arguments, origin, live: None }
    }

    fn passes(&self, tests: &[ErasedMatcher<'_>]) -> Result<bool, Unmatchable> {
        let verdicts = tests
            .iter()
            .enumerate()
            .map(|(at, test)| self.passes_at(at, test).map_err(|why| Unmatchable::Argument(at, why)));
        all_pass(verdicts)
    }

    fn passes_at(&self, position: usize, test: &ErasedMatcher<'_>) -> Result<bool, Unreadable> {
        if let Some(Some(live)) = self.live.and_then(|live| live.arguments.get(position)) {
            let _bookkeeping = Bookkeeping::begin();
            return Ok(test.check_live(*live, self.arguments.get(position)));
        }
        self.arguments.get(position).map_or(Ok(true), |argument| test.accepts(argument))
    }

    /// The positions of the arguments that fail their tests. It is for reports, so a test that panics has failed.
    ///
    /// An argument with no copy was judged live, and is to blame only if its text differs, its matcher said why, or no
    /// other is.
    pub(crate) fn rejected_by(&self, tests: &[ErasedMatcher<'_>]) -> Vec<usize> {
        let passes = |at: usize| catch_unwind(AssertUnwindSafe(|| tests[at].accepts(&self.arguments[at])));
        let mut rejected: Vec<_> =
            (0..self.arguments.len()).filter(|&at| !matches!(passes(at), Ok(Ok(true)))).collect();
        let is_certain = |&at: &usize| {
            let argument = &self.arguments[at];
            let prints_otherwise = || tests[at].summary() != text::inline(format_args!("{argument:?}"));
            argument.has_copy()
                || (tests[at].expected().is_some() && prints_otherwise())
                || !tests[at].explain_logged(argument).is_empty()
        };
        if rejected.iter().any(is_certain) {
            rejected.retain(is_certain);
        }
        rejected
    }
}

/// Stops at the first verdict that is not a pass.
fn all_pass(mut verdicts: impl Iterator<Item = Result<bool, Unmatchable>>) -> Result<bool, Unmatchable> {
    verdicts.find(|verdict| !matches!(verdict, Ok(true))).unwrap_or(Ok(true))
}

/// A set of arguments. `with` takes at most 20.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Positions(u32);

impl Positions {
    pub(crate) fn contains(self, position: usize) -> bool {
        position < 32 && self.0 >> position & 1 == 1
    }

    pub(crate) fn add(&mut self, others: Self) {
        self.0 |= others.0;
    }
}

impl FromIterator<usize> for Positions {
    fn from_iter<I: IntoIterator<Item = usize>>(positions: I) -> Self {
        Self(positions.into_iter().fold(0, |set, position| set | 1 << position))
    }
}

/// What a filter could not look at.
pub enum Unmatchable {
    /// The argument at this position.
    Argument(usize, Unreadable),
    /// The receiver, which the log does not copy.
    Receiver,
}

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

    /// Whether it picks among the calls of one instantiation, which `of` alone does not.
    pub(crate) fn is_filtered(&self) -> bool {
        !matches!(self.filters.as_slice(), [] | [Filter::Instantiation(_)])
    }

    pub(crate) fn accepts(&self, subject: &Subject<'_>) -> Result<bool, Unmatchable> {
        all_pass(self.filters.iter().map(|filter| filter.accepts(subject)))
    }

    /// How far a call is from passing: the number of arguments and other filters it fails.
    pub(crate) fn distance(&self, subject: &Subject<'_>) -> usize {
        let failed = |filter: &Filter<'_>| match filter {
            Filter::Arguments(tests) => subject.rejected_by(tests).len(),
            other => usize::from(!matches!(other.accepts(subject), Ok(true))),
        };
        self.filters.iter().map(failed).sum()
    }

    /// The arguments that its matchers look at.
    pub(crate) fn matched(&self) -> Positions {
        let mut matched = Positions::default();
        for filter in &self.filters {
            if let Filter::Arguments(tests) = filter {
                matched.add((0..tests.len()).filter(|&position| !tests[position].is_any()).collect());
            }
        }
        matched
    }

    /// Lets its predicates be run on logged calls.
    pub(crate) fn replay_with(&self, run: Replay) {
        for filter in &self.filters {
            if let Filter::Predicate { replay, .. } = filter {
                replay.get_or_init(|| run);
            }
        }
    }

    pub(crate) fn has_predicate(&self) -> bool {
        self.filters.iter().any(|filter| matches!(filter, Filter::Predicate { .. }))
    }

    pub(crate) fn has_instantiation(&self) -> bool {
        matches!(self.filters.first(), Some(Filter::Instantiation(_)))
    }
}

impl Filter<'_> {
    /// Whether no call can pass both: they want two plain values of one argument, or two receivers.
    pub(crate) fn contradicts(&self, other: &Filter<'_>) -> bool {
        let differ = |(own, other): (&ErasedMatcher<'_>, &ErasedMatcher<'_>)| {
            own.expected().is_some() && other.expected().is_some() && own.summary() != other.summary()
        };
        match (self, other) {
            (Self::Arguments(own), Filter::Arguments(other)) => own.iter().zip(other.iter()).any(differ),
            (Self::Receiver(own), Filter::Receiver(other)) => own != other,
            _ => false,
        }
    }

    pub(crate) fn accepts(&self, subject: &Subject<'_>) -> Result<bool, Unmatchable> {
        match self {
            Self::Arguments(tests) => subject.passes(tests),
            Self::Predicate { closure, replay, .. } => match (subject.live, replay.get()) {
                (Some(live), _) => Ok((live.predicate)(&**closure)),
                (None, Some(replay)) => replay(&**closure, subject.arguments),
                (None, None) => Ok(true),
            },
            Self::Receiver(address) => Ok(subject.origin.is_some_and(|origin| origin.receiver == Some(*address))),
            Self::Instantiation(wanted) => {
                let actual = subject.origin.and_then(|origin| origin.instantiation);
                Ok(actual.is_some_and(|actual| actual.id == wanted.id))
            }
        }
    }
}
