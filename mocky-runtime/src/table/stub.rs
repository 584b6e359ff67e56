//! One scripted answer.

use std::any::Any;
use std::panic::Location;
use std::sync::{Arc, Mutex};

use super::narrowing::Narrowing;
use crate::store::{Lease, Store};
use crate::value::kept::CloneFn;
use crate::value::scalar::Scalar;

pub(crate) struct Stub {
    pub(crate) narrowing: Narrowing<'static>,
    pub(crate) answer: Answer,
    pub(crate) source: Source,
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
    Scalar(Scalar),
    /// A value to clone, which the log may share.
    Repeated(Arc<Store>, CloneFn),
    Value(Store, Make),
    Closure(Store, Runner, Closure),
    /// An index into the mock's arena.
    Lent(usize),
    /// A spy or class cannot outlive what it lends, so it gives the value up for good.
    LentForever(&'static (dyn Any + Send + Sync)),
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
    pub(super) fn scalar(scalar: Scalar, source: Source) -> Arc<Self> {
        Arc::new(Self { narrowing: Narrowing::EVERYTHING, answer: Answer::Scalar(scalar), source })
    }

    /// Whether serving or even choosing this stub takes the live arguments or receiver.
    pub(crate) fn needs_arguments(&self) -> bool {
        !matches!(
            self.answer,
            Answer::Scalar(_) | Answer::Repeated(..) | Answer::Value(..) | Answer::Pending | Answer::Panics(_)
        ) || self.narrowing.has_predicate()
    }
}
