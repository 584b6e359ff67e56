//! Values that are not `Send`, which only their own thread may use or drop.

use std::any::Any;
use std::sync::{Arc, Mutex};

use send_wrapper::SendWrapper;

use crate::value::sync::lock;

type Strays = Mutex<Vec<Box<dyn Any + Send>>>;

/// Drops, as its thread exits, the values that other threads had to let go of.
struct Sweeper(Arc<Strays>);

impl Drop for Sweeper {
    fn drop(&mut self) {
        let strays = std::mem::take(&mut *lock(&self.0));
        drop(strays);
        // A value that comes back after this has no thread left to drop it.
        std::mem::forget(Arc::clone(&self.0));
    }
}

thread_local!(static SWEEPER: Sweeper = Sweeper(Arc::default()));

pub(crate) struct Bound<T: 'static> {
    value: Option<SendWrapper<T>>,
    strays: Option<Arc<Strays>>,
}

impl<T> Bound<T> {
    pub(crate) fn new(value: T) -> Self {
        Self { value: Some(SendWrapper::new(value)), strays: SWEEPER.try_with(|sweeper| Arc::clone(&sweeper.0)).ok() }
    }

    /// `None` on any thread but the value's own.
    pub(crate) fn get(&self) -> Option<&T> {
        self.value.as_ref().filter(|value| value.valid()).map(|value| &**value)
    }

    pub(crate) fn get_mut(&mut self) -> Option<&mut T> {
        self.value.as_mut().filter(|value| value.valid()).map(|value| &mut **value)
    }
}

impl<T> Drop for Bound<T> {
    fn drop(&mut self) {
        let Some(stray) = self.value.take_if(|value| !value.valid()) else { return };
        match &self.strays {
            Some(strays) => lock(strays).push(Box::new(stray)),
            None => std::mem::forget(stray),
        }
    }
}
