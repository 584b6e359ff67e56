//! What went wrong, as data. Each variant holds copies, so that wording it takes no lock.

use std::panic::Location;
use std::sync::Arc;
use std::time::Duration;

use super::sequence::Obstacle;
use super::times::Times;
use crate::engine::history::log::{Entry, Origin};
use crate::engine::history::timeline::Event;
use crate::engine::ownership::ledger::Remembered;
use crate::engine::state::double::{Double, Strictness};
use crate::engine::state::name::Name;
use crate::engine::stubs::narrowing::{Narrowing, Unmatchable};
use crate::engine::stubs::stub::{Source, Stub};
use crate::engine::stubs::watcher::Watcher;
use crate::value::Value;
use crate::value::log::snapshot::Unreadable;
use crate::value::store::Denied;

/// The result of anything that can fail a test. A query's matchers live for `'m`.
pub(crate) type Verdict<'m, T = ()> = Result<T, Box<Failure<'m>>>;

pub(crate) enum Failure<'m> {
    /// A call went wrong while it was being made.
    Call(FailedCall, Problem),
    /// The log has the wrong number of matching calls.
    Count(Miscount, Evidence<'m>),
    /// A query needs a value that the log does not have.
    Unmatchable(Selection<'m>, Unmatchable),
    /// These calls were expected, and those were logged.
    CallList(Selection<'m>, Vec<Narrowing<'m>>, Vec<Entry>),
    /// An inbox is empty. The double had these calls last.
    NothingToTake(Selection<'m>, NoCall, Vec<Event>),
    /// These counted stubs lack their minimum. The first few have their calls.
    Unmet(Vec<Tally>, Vec<Evidence<'static>>),
    /// An assertion failed, with this message, inside an answer of this recorder.
    AssertionInAnswer(Name, String),
    Order(Disorder<'m>),
    /// These calls fail `assert_no_other_calls`.
    Uncovered(Vec<Event>),
    /// These stubs fail `assert_stubs_used`.
    UnusedStubs(Vec<UnusedStub>),
    /// The test would pass without checking anything, or asks for what cannot be.
    Misuse(Misuse<'m>),
    /// These failed before, and nobody took them.
    Earlier(Vec<Arc<Remembered>>),
    /// A wait gives up, because an assertion has failed its test.
    TestFailed,
}

impl<'m> Failure<'m> {
    pub(crate) fn into_err<T>(self) -> Verdict<'m, T> {
        Err(Box::new(self))
    }

    /// The double that an assertion or query failed on, in whose ledger the failure belongs.
    pub(crate) fn double(&self) -> Option<Arc<Double>> {
        let name = match self {
            Self::Count(_, Evidence { selection, .. })
            | Self::Unmatchable(selection, _)
            | Self::CallList(selection, ..)
            | Self::NothingToTake(selection, ..) => &selection.name,
            Self::Unmet(tallies, _) => &tallies.first()?.selection.name,
            Self::Order(disorder) => &disorder.steps.first()?.name,
            Self::Uncovered(events) => &events.first()?.name,
            Self::UnusedStubs(stubs) => match stubs.first()? {
                UnusedStub::Stub(selection, _) => &selection.name,
                UnusedStub::Description(class, _) => return Some(Arc::clone(class)),
            },
            Self::Misuse(misuse) => return misuse.double(),
            // These are in a ledger already, or follow from what is.
            Self::Call(..) | Self::AssertionInAnswer(..) | Self::Earlier(_) | Self::TestFailed => return None,
        };
        name.of.upgrade()
    }
}

/// A narrowed recorder, such as `MockShop.price.with(7)`.
pub(crate) struct Selection<'m> {
    pub(crate) name: Name,
    pub(crate) narrowing: Narrowing<'m>,
}

/// A counted stub as it stood.
pub(crate) struct Tally {
    pub(crate) selection: Selection<'static>,
    pub(crate) times: Times,
    pub(crate) location: &'static Location<'static>,
    pub(crate) calls: usize,
}

pub(crate) enum UnusedStub {
    Stub(Selection<'static>, Source),
    /// A `class.every`, on a class that built nothing.
    Description(Arc<Double>, &'static Location<'static>),
}

pub(crate) struct FailedCall {
    pub(crate) name: Name,
    pub(crate) location: &'static Location<'static>,
    pub(crate) origin: Option<Origin>,
    pub(crate) arguments: Vec<Value<'static>>,
    /// The double had these calls just before it.
    pub(crate) recent: Vec<Event>,
}

pub(crate) enum Problem {
    Unanswered(Unanswered),
    /// An `expect_times` guard has now counted this many calls.
    TooMany(Arc<Watcher>, usize),
    /// The counted stub that it matches has had its maximum. The recorder has these others.
    Excess(Tally, Vec<Tally>),
    OutOfTurn(OutOfTurn),
    Unmatchable(Unmatchable),
    /// A matcher or predicate panicked with this message.
    MatcherPanicked(String),
    /// A property's setter was given a value that the log could not copy.
    Unassignable(Unreadable),
    /// `calls_original()` on a method that has none.
    NoOriginal,
    /// The stub's value or closure cannot be used from here.
    Denied(Source, Denied),
    /// The stub's value could not be cloned, and an earlier call has it.
    Spent {
        source: Source,
        is_error: bool,
    },
    Untaken(Untaken),
    /// The method's signature rules out the answer, for the reason that the typed layer gives.
    Signature(String),
}

/// Why an inbox has no call.
#[derive(Clone, Copy)]
pub(crate) enum NoCall {
    NotYet,
    WindowIsPast,
    MockIsGone,
}

/// Why a call under `capture` or `intercept` cannot go on.
#[derive(Clone, Copy)]
pub(crate) enum Untaken {
    /// The type of the argument at this position hides a lifetime.
    Borrows(usize),
    NeededByAnswer,
    /// The guard was made after the call, whose future does not hold the arguments.
    TooLate,
    ReplyDropped,
    /// The call blocks the only thread that has used the guard.
    BlocksItsTaker,
    TestFailed,
}

/// The stubs that a call with no answer passed by.
pub(crate) struct Unanswered {
    pub(crate) strictness: Strictness,
    /// These are only the first few.
    pub(crate) counted: Vec<Tally>,
    pub(crate) spent: Vec<Source>,
    /// These are the first few of the others.
    pub(crate) stubs: Vec<Arc<Stub>>,
    pub(crate) total: usize,
}

/// A call to a step of a sequence, and what stood in its way.
pub(crate) struct OutOfTurn {
    pub(crate) index: usize,
    pub(crate) obstacle: Obstacle,
    /// Each step has the place where it was written, and its tally if its mock is still there.
    pub(crate) steps: Vec<(&'static Location<'static>, Option<Tally>)>,
    pub(crate) timeline: Vec<Event>,
}

pub(crate) enum Miscount {
    Asserted(Times),
    /// An `expect_times` guard dropped after `count` calls.
    Expected {
        times: Times,
        location: &'static Location<'static>,
        count: usize,
    },
    NoSuchCall(usize),
    /// The target has no clock or no second thread.
    CannotWait {
        wanted: usize,
        count: usize,
    },
    TimedOut {
        wanted: usize,
        timeout: Duration,
        count: usize,
    },
}

/// The calls that bear on a count.
pub(crate) struct Evidence<'m> {
    pub(crate) selection: Selection<'m>,
    pub(crate) matches: Sample,
    /// The nearest is first.
    pub(crate) misses: Sample,
    /// The double's latest calls are given if this recorder has none.
    pub(crate) recent: Vec<Event>,
    /// This many futures were made and never polled.
    pub(crate) unpolled: usize,
    /// If no call matches, these do on other mocks of the same type in the test.
    pub(crate) elsewhere: Vec<Event>,
}

/// A few of `total` calls.
#[derive(Default)]
pub(crate) struct Sample {
    pub(crate) entries: Vec<Entry>,
    pub(crate) total: usize,
}

/// A failed `assert_order!`.
pub(crate) struct Disorder<'m> {
    pub(crate) steps: Vec<Selection<'m>>,
    /// The calls with these ticks fit the first steps.
    pub(crate) found: Vec<u64>,
    /// The step after those matches no call at all.
    pub(crate) is_absent: bool,
    pub(crate) timeline: Vec<Event>,
}

pub(crate) enum Misuse<'m> {
    InstanceMethodOnClass(Name),
    StaticMethodOnInstance(Name),
    /// An assertion after this many calls that a paused log left out.
    Unlogged(Name, usize),
    NeverBuilt {
        instance: Arc<Double>,
        built: usize,
    },
    /// A spy on this function, or the class of this name, was stubbed for nothing.
    UnusedGuard(Guarded, &'static Location<'static>),
    /// A call came after the guard that was installed here had dropped with its answer unused.
    LapsedGuard(Name, &'static Location<'static>),
    /// `nth` or `next` on what has one already.
    SecondWindow(Selection<'m>),
    /// `with`, `when` or `on` after `nth`.
    FilterAfterNth(Selection<'m>),
    /// Two filters that no call can both pass.
    Contradiction(Selection<'m>),
    /// Two answers after one `nth`.
    SecondAnswer(Selection<'m>),
    /// A filtered `nth` after this many calls of which it cannot tell whether they match.
    UncountedCalls(Selection<'m>, usize),
    /// A one-time answer, by this verb, after `next` of more than one.
    OnceForMany(Selection<'m>, &'static str),
    /// `times` after `nth` or `next`.
    CountAfterWindow(Selection<'m>),
    EmptyCount(Selection<'m>, Times),
    /// `in_sequence` twice with one sequence.
    RepeatedStep(Selection<'m>),
}

impl Misuse<'_> {
    fn double(&self) -> Option<Arc<Double>> {
        match self {
            Self::InstanceMethodOnClass(name) | Self::StaticMethodOnInstance(name) | Self::Unlogged(name, _) => {
                name.of.upgrade()
            }
            Self::SecondWindow(selection)
            | Self::FilterAfterNth(selection)
            | Self::Contradiction(selection)
            | Self::SecondAnswer(selection)
            | Self::UncountedCalls(selection, _)
            | Self::OnceForMany(selection, _)
            | Self::CountAfterWindow(selection)
            | Self::EmptyCount(selection, _)
            | Self::RepeatedStep(selection) => selection.name.of.upgrade(),
            Self::NeverBuilt { instance, .. } => Some(Arc::clone(instance)),
            // These are entered where they are found.
            Self::UnusedGuard(..) | Self::LapsedGuard(..) => None,
        }
    }
}

pub(crate) enum Guarded {
    Spy(Name),
    Class(String),
}
