//! A stub that checks itself: what `times` makes.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use super::progress::Progress;
use super::sequence::{Obstacle, Steps};
use crate::engine::stubs::narrowing::Narrowing;
use crate::engine::stubs::ranking::{Candidate, Ranking};
use crate::engine::stubs::stub::Stub;
use crate::value::sync::lock;

pub(crate) struct CountedStub {
    pub(crate) progress: Arc<Progress>,
    inherited: bool,
    /// Its own answers, the one-time ones first. This lock is taken after the double's.
    pub(crate) answers: Mutex<Ranking<Stub>>,
    /// Whether it ever had one, so that having none means they are used up.
    pub(crate) has_answered: AtomicBool,
    places: Mutex<Vec<Place>>,
    /// Whether a drop has found it unmet, which happens once.
    is_judged: AtomicBool,
    /// Whether any failure has named it as unmet.
    is_reported: AtomicBool,
}

/// A counted stub's place in a sequence.
#[derive(Clone)]
pub(crate) struct Place {
    pub(crate) steps: Arc<Steps>,
    pub(crate) index: usize,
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

    /// A sequence of its own that has moved past it.
    pub(crate) fn passed_by(&self) -> Option<Arc<Steps>> {
        let places = lock(&self.places);
        places.iter().find(|place| place.steps.has_passed(place.index)).map(|place| Arc::clone(&place.steps))
    }

    /// Counts a call, unless it is out of turn.
    pub(crate) fn take_call(&self) -> Result<(), (Place, Obstacle)> {
        let places = lock(&self.places).clone();
        for place in places {
            place.steps.begin(place.index).map_err(|obstacle| (place.clone(), obstacle))?;
        }
        self.progress.note_call();
        Ok(())
    }

    /// Whether it lacks its minimum, and this occasion should say so.
    pub(crate) fn is_to_report(&self, occasion: Occasion) -> bool {
        if self.progress.is_met() {
            return false;
        }
        let was_reported = self.is_reported.swap(true, Ordering::AcqRel);
        match occasion {
            Occasion::Verify => true,
            Occasion::End => !self.is_judged.swap(true, Ordering::AcqRel),
            Occasion::ThreadExit => !was_reported,
        }
    }
}

/// When minimums are checked.
#[derive(Clone, Copy)]
pub(crate) enum Occasion {
    Verify,
    /// A last handle or a guard drops, or a checked test returns.
    End,
    /// The test's thread exits, and can only print what nothing else has.
    ThreadExit,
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
