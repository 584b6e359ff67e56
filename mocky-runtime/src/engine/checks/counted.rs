//! A stub that checks itself: what `times` makes.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use super::progress::{Count, Progress};
use super::sequence::{Obstacle, Steps};
use crate::engine::stubs::narrowing::Narrowing;
use crate::engine::stubs::ranking::{Candidate, Ranking};
use crate::engine::stubs::stub::Stub;
use crate::value::sync::lock;

pub(crate) struct CountedStub {
    pub(crate) progress: Arc<Progress>,
    inherited: bool,
    /// Of its own answers, the one-time ones come first. This lock is taken after the double's.
    pub(crate) answers: Mutex<Ranking<Stub>>,
    /// It has had an answer, so that having none means that they are used up.
    pub(crate) has_answered: AtomicBool,
    places: Mutex<Vec<Place>>,
    /// A drop has found it unmet, which happens once.
    is_judged: AtomicBool,
    /// Some failure has named it as unmet.
    is_reported: AtomicBool,
}

/// A counted stub's place in a sequence.
#[derive(Clone)]
pub(crate) struct Place {
    pub(crate) steps: Arc<Steps>,
    pub(crate) index: usize,
}

/// Why a counted stub cannot take a call that it matches.
pub(crate) enum Refusal {
    Full,
    OutOfTurn(Place, Obstacle),
}

impl CountedStub {
    pub(crate) fn new(progress: Progress, inherited: bool) -> Self {
        Self {
            progress: Arc::new(progress),
            inherited,
            answers: Mutex::default(),
            has_answered: AtomicBool::new(false),
            places: Mutex::default(),
            is_judged: AtomicBool::new(false),
            is_reported: AtomicBool::new(false),
        }
    }

    pub(crate) fn join(&self, place: Place) {
        lock(&self.places).push(place);
    }

    pub(crate) fn is_in(&self, steps: &Arc<Steps>) -> bool {
        lock(&self.places).iter().any(|place| Arc::ptr_eq(&place.steps, steps))
    }

    pub(crate) fn count(&self) -> &Count {
        &self.progress.count
    }

    /// Counts a call. The double's lock makes that one step with the move of its sequences, so that threads which
    /// race for consecutive steps are each in turn.
    pub(crate) fn take_call(&self) -> Result<(), Refusal> {
        self.ask_sequences(Steps::begin).inspect(|()| self.count().note_call())
    }

    /// Keeps a place for a future. Earlier steps may yet get their calls before it is polled.
    pub(crate) fn book(&self) -> Result<(), Refusal> {
        self.ask_sequences(Steps::not_passed).inspect(|()| self.count().book())
    }

    fn ask_sequences(&self, ask: fn(&Steps, usize) -> Result<(), Obstacle>) -> Result<(), Refusal> {
        if !self.count().has_room() {
            return Err(Refusal::Full);
        }
        let places = lock(&self.places);
        // None may move on for a call that another has left behind.
        [Steps::not_passed, ask].into_iter().try_for_each(|ask| {
            places.iter().try_for_each(|place| {
                ask(&place.steps, place.index).map_err(|obstacle| Refusal::OutOfTurn(place.clone(), obstacle))
            })
        })
    }

    /// Whether it lacks its minimum, and this occasion should say so.
    pub(crate) fn is_to_report(&self, occasion: Occasion) -> bool {
        if self.count().is_met() {
            return false;
        }
        let was_reported = self.is_reported.swap(true, Ordering::AcqRel);
        match occasion {
            Occasion::Verify => true,
            Occasion::End => !self.is_judged.swap(true, Ordering::AcqRel),
            Occasion::Exit => !was_reported,
        }
    }
}

/// When minimums are checked.
#[derive(Clone, Copy)]
pub(crate) enum Occasion {
    Verify,
    /// A last handle or a guard drops, or a checked test returns.
    End,
    /// The process exits, and reports only what nothing else has.
    Exit,
}

impl Candidate for CountedStub {
    fn narrowing(&self) -> &Narrowing<'static> {
        &self.progress.narrowing
    }

    fn is_inherited(&self) -> bool {
        self.inherited
    }

    /// Its answers come later, and tell the table themselves.
    fn needs_arguments(&self) -> bool {
        self.progress.narrowing.has_predicate()
    }
}
