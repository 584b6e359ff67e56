//! One scripted answer.

use std::any::Any;
use std::panic::Location;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use super::narrowing::Narrowing;
use super::ranking::Candidate;
use crate::engine::time::clock::tick;
use crate::value::erased::CloneFn;
use crate::value::store::{Lease, Store};
use crate::value::stubbed::supply::Series;

pub(crate) struct Stub {
    pub(crate) narrowing: Narrowing<'static>,
    pub(crate) answer: Answer,
    pub(crate) source: Source,
    /// `class.every` wrote it, so the instance's own outrank it.
    pub(crate) inherited: bool,
    pub(crate) uses: Uses,
    /// It was written at this tick of the clock that orders calls.
    pub(crate) written: u64,
    /// It has answered this many calls.
    pub(crate) calls: AtomicUsize,
}

/// Whether an answer can serve more than one call.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Uses {
    Once,
    Many,
}

/// The method that made a stub, and where the test called it.
#[derive(Clone, Copy)]
pub(crate) struct Source {
    pub(crate) verb: &'static str,
    pub(crate) location: &'static Location<'static>,
}

/// Writes the next value into an `Option` of the result type.
pub(crate) type Make = fn(&mut Lease<'_>, &mut dyn Any);

/// A function pointer that runs a stored closure. Only the call site knows its type.
pub type Runner = &'static (dyn Any + Send + Sync);

pub(crate) enum Answer {
    /// A value to clone, which the log may share.
    Repeated(Arc<Store>, CloneFn),
    /// Values of which any may be unable to answer twice.
    Series(Series),
    Value(Store, Make),
    Closure(Store, Runner, Closure),
    /// An index into the mock's arena.
    Lent(usize),
    /// What a spy or class lends. Neither outlives the borrow, so the value is never freed.
    Leaked(&'static (dyn Any + Send + Sync)),
    LentMutably(Mutex<Option<Box<dyn Any + Send>>>),
    Mock(MockAnswer),
    Pending,
    Panics(String),
    Original,
}

/// Handles of a mock. The log keeps none, since that would keep its counts open.
pub(crate) struct MockAnswer {
    pub(crate) name: &'static str,
    pub(crate) store: Store,
    /// It also writes a loan, into an `Option` of that.
    pub(crate) make: Make,
    /// The result borrows the handle from the receiver.
    pub(crate) is_lent: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Closure {
    Plain,
    Contextual,
    Async,
}

impl Stub {
    pub(crate) fn new(narrowing: Narrowing<'static>, answer: Answer, source: Source, inherited: bool) -> Self {
        Self { narrowing, answer, source, inherited, uses: Uses::Many, written: tick(), calls: AtomicUsize::new(0) }
    }

    pub(crate) fn note_call(&self) {
        self.calls.fetch_add(1, Ordering::Relaxed);
    }

    pub(crate) fn forget_call(&self) {
        self.calls.fetch_sub(1, Ordering::Relaxed);
    }

    pub(crate) fn is_used(&self) -> bool {
        self.calls.load(Ordering::Relaxed) > 0
    }

    /// Whether it gives a clone of one value to every call that it matches, and so can answer without a trace.
    pub(crate) fn is_constant(&self) -> bool {
        matches!((&self.answer, self.uses), (Answer::Repeated(..), Uses::Many)) && !self.narrowing.has_predicate()
    }
}

impl Candidate for Stub {
    fn narrowing(&self) -> &Narrowing<'static> {
        &self.narrowing
    }

    fn is_inherited(&self) -> bool {
        self.inherited
    }

    fn needs_arguments(&self) -> bool {
        !matches!(
            self.answer,
            Answer::Repeated(..)
                | Answer::Series(_)
                | Answer::Value(..)
                | Answer::Mock(MockAnswer { is_lent: false, .. })
                | Answer::Pending
                | Answer::Panics(_)
        ) || self.narrowing.has_predicate()
    }
}
