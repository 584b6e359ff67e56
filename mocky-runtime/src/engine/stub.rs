//! One scripted answer.

use std::any::Any;
use std::panic::Location;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use super::narrowing::Narrowing;
use crate::value::erased::CloneFn;
use crate::value::store::{Lease, Store};

pub(crate) struct Stub {
    pub(crate) narrowing: Narrowing<'static>,
    pub(crate) answer: Answer,
    pub(crate) source: Source,
    /// Written by `class.every`, and so outranked by the instance's own.
    pub(crate) inherited: bool,
    used: AtomicBool,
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
pub type Runner = Box<dyn Any + Send + Sync>;

pub(crate) enum Answer {
    /// A value to clone, which the log may share.
    Repeated(Arc<Store>, CloneFn),
    Value(Store, Make),
    Closure(Store, Runner, Closure),
    /// An index into the mock's arena.
    Lent(usize),
    /// What a spy or class lends. Neither outlives the borrow, so the value is never freed.
    Leaked(&'static (dyn Any + Send + Sync)),
    LentMutably(Mutex<Option<Box<dyn Any + Send>>>),
    Pending,
    Panics(String),
    Original,
}

#[derive(Clone, Copy)]
pub(crate) enum Closure {
    Plain,
    Contextual,
    Async,
}

impl Stub {
    pub(crate) fn new(narrowing: Narrowing<'static>, answer: Answer, source: Source, inherited: bool) -> Arc<Self> {
        Arc::new(Self { narrowing, answer, source, inherited, used: AtomicBool::new(false) })
    }

    pub(crate) fn mark_used(&self) {
        self.used.store(true, Ordering::Relaxed);
    }

    pub(crate) fn is_used(&self) -> bool {
        self.used.load(Ordering::Relaxed)
    }

    /// Whether serving or even choosing this stub takes the live arguments or receiver.
    pub(crate) fn needs_arguments(&self) -> bool {
        !matches!(self.answer, Answer::Repeated(..) | Answer::Value(..) | Answer::Pending | Answer::Panics(_))
            || self.narrowing.has_predicate()
    }
}
