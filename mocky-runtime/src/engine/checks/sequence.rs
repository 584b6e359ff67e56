//! The order that counted stubs must be called in.

use std::any::Any;
use std::sync::{Arc, Mutex, Weak};

use super::progress::Progress;
use crate::value::sync::lock;

#[derive(Default)]
pub(crate) struct Steps(Mutex<State>);

#[derive(Default)]
struct State {
    steps: Vec<Step>,
    /// The latest step that has begun, or the first. All before it have their minimum.
    current: usize,
}

/// One counted stub. The sequence does not keep it alive, since its matchers may hold the very mock.
#[derive(Clone)]
pub(crate) struct Step {
    pub(crate) progress: Weak<Progress>,
    /// Its double, for the timeline. That type is built on this one, and so is erased here.
    pub(crate) double: Weak<dyn Any + Send + Sync>,
    pub(crate) method: usize,
    /// What is left to say of it once its mock is gone.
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

    pub(crate) fn has_passed(&self, index: usize) -> bool {
        lock(&self.0).current > index
    }

    /// Moves on to a step, if it is that step's turn. A step whose mock is gone was judged when that dropped.
    pub(crate) fn begin(&self, index: usize) -> Result<(), Obstacle> {
        // Declared before the lock is taken, so that what it holds drops after that is released.
        let mut earlier: Vec<Arc<Progress>> = Vec::new();
        let mut state = lock(&self.0);
        if state.current > index {
            return Err(Obstacle::Begun(state.current));
        }
        for at in state.current..index {
            earlier.extend(state.steps[at].progress.upgrade());
            if earlier.last().is_some_and(|step| !step.is_met()) {
                return Err(Obstacle::Unmet(at));
            }
        }
        state.current = index;
        Ok(())
    }
}
