//! The order that counted stubs must be called in.

use std::any::Any;
use std::sync::{Arc, Mutex, Weak};

use super::progress::{Count, Progress};
use crate::value::sync::lock;

#[derive(Default)]
pub(crate) struct Steps(Mutex<State>);

#[derive(Default)]
struct State {
    steps: Vec<Step>,
    /// This is the latest step that has begun, or the first. All before it have their minimum.
    current: usize,
}

/// One counted stub. The sequence does not keep it alive, since its matchers may hold the very mock.
#[derive(Clone)]
pub(crate) struct Step {
    pub(crate) progress: Weak<Progress>,
    pub(crate) count: Arc<Count>,
    /// A timeline needs its double. That type is built on this one, and so is erased here.
    pub(crate) double: Weak<dyn Any + Send + Sync>,
    pub(crate) method: usize,
    /// Only this is left to say of it once its mock is gone.
    pub(crate) location: &'static std::panic::Location<'static>,
}

/// Why a call to a step is out of turn: the index of the step that stands in its way.
#[derive(Clone, Copy)]
pub(crate) enum Obstacle {
    Unmet(usize),
    Begun(usize),
}

impl Steps {
    /// Gives the new step's index.
    pub(crate) fn add(&self, step: Step) -> usize {
        let steps = &mut lock(&self.0).steps;
        steps.push(step);
        steps.len() - 1
    }

    pub(crate) fn all(&self) -> Vec<Step> {
        lock(&self.0).steps.clone()
    }

    pub(crate) fn len(&self) -> usize {
        lock(&self.0).steps.len()
    }

    /// Fails if a step after this one has begun.
    pub(crate) fn not_passed(&self, index: usize) -> Result<(), Obstacle> {
        lock(&self.0).not_passed(index)
    }

    /// Moves on to a step, if it is that step's turn.
    pub(crate) fn begin(&self, index: usize) -> Result<(), Obstacle> {
        let mut state = lock(&self.0);
        state.not_passed(index)?;
        if let Some(unmet) = (state.current..index).find(|&at| !state.steps[at].count.is_met()) {
            return Err(Obstacle::Unmet(unmet));
        }
        state.current = index;
        Ok(())
    }
}

impl State {
    fn not_passed(&self, index: usize) -> Result<(), Obstacle> {
        if self.current > index { Err(Obstacle::Begun(self.current)) } else { Ok(()) }
    }
}
