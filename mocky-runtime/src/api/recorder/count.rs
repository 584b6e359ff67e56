//! Stubs that check themselves.

use std::marker::PhantomData;
use std::panic::Location;

use super::Recorder;
use super::mode::{Counted, Mode};
use crate::api::sequence::Sequence;
use crate::engine::checks::times::Times;
use crate::engine::state::slot::Slot;
use crate::engine::stubs::narrowing::Narrowing;
use crate::typed::failing::raise::OrFail;

// These stand apart from the methods, so that they are compiled once. Each gives the fields of a new recorder.

#[track_caller]
fn counted(slot: &Slot, narrowing: &Narrowing<'static>, times: Times) -> (Slot, Counted) {
    (slot.clone(), Counted(slot.count(narrowing, times, Location::caller()).or_abandon()))
}

#[track_caller]
fn joined(slot: &Slot, counted: &Counted, sequence: &Sequence) -> (Slot, Counted) {
    slot.sequence(&counted.0, &sequence.0).or_abandon();
    (slot.clone(), counted.clone())
}

impl<S, M> Recorder<S, M> {
    /// Expects this many matching calls from now on, as a number or a range. Any answer may follow.
    ///
    /// Counted stubs are tried before all others, oldest first, and one that has had its maximum is passed over. A
    /// call that matches only such stubs fails. The minimum is checked when the mock's last handle or the guard
    /// drops, by [`verify`](crate::verify), at the end of a `checked` test, and as the process exits.
    ///
    /// With no answer of its own it only counts. `times(0)` forbids: always if it is narrowed by more than `of`, and otherwise the calls
    /// that no other counted stub takes.
    ///
    /// ```
    /// let send = mocky::function!(fn(to: &str) -> bool);
    /// send.with("ada").times(1).returns(false);
    /// send.with("ada").times(1..).returns(true);
    /// send.with("eve").times(0);
    ///
    /// assert_eq!(["ada", "ada"].map(send.as_fn()), [false, true]);
    /// ```
    #[track_caller]
    pub fn times(&self, times: impl Into<Times>) -> Recorder<S, Counted>
    where
        M: Mode<'static>,
    {
        let times = times.into();
        let (__slot, mode) = counted(&self.__slot, self.mode.narrowing(), times);
        Recorder { __slot, mode, signature: PhantomData }
    }
}

impl<S> Recorder<S, Counted> {
    /// Makes this counted stub the next step of a [`Sequence`], which has an example.
    #[track_caller]
    pub fn in_sequence(&self, sequence: &Sequence) -> Self {
        let (__slot, mode) = joined(&self.__slot, &self.mode, sequence);
        Recorder { __slot, mode, signature: PhantomData }
    }
}
