//! Stubs that check themselves.

use std::panic::Location;

use super::Recorder;
use super::mode::{Counted, Mode};
use crate::api::sequence::Sequence;
use crate::engine::narrowing::Narrowing;
use crate::engine::slot::Slot;
use crate::engine::times::Times;
use crate::typed::raise::OrFail;

/// Apart from `times`, so that it is compiled once and not for each signature.
#[track_caller]
fn counted(slot: &Slot, narrowing: &Narrowing<'static>, times: Times) -> Counted {
    Counted(slot.count(narrowing, times, Location::caller()).or_abandon())
}

#[track_caller]
fn join(slot: &Slot, counted: &Counted, sequence: &Sequence) {
    slot.sequence(&counted.0, &sequence.0).or_abandon();
}

impl<S, M> Recorder<S, M> {
    /// Expects this many matching calls from now on, as a number or a range. Any answer may follow.
    ///
    /// Counted stubs are tried before all others, oldest first, and one that has had its maximum is passed over. A
    /// call that matches only such stubs fails. The minimum is checked when the mock's last handle or the guard
    /// drops, by [`verify`](crate::verify), and at the end of a `checked` test.
    ///
    /// With no answer of its own it only counts. `times(0)` forbids: always if it is narrowed, and otherwise the calls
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
        self.narrowed(counted(&self.__slot, self.mode.narrowing(), times.into()))
    }
}

impl<S> Recorder<S, Counted> {
    /// Makes this counted stub the next step of a [`Sequence`], which has an example.
    #[track_caller]
    pub fn in_sequence(&self, sequence: &Sequence) -> Self {
        join(&self.__slot, &self.mode, sequence);
        self.clone()
    }
}
