//! A recorder that stands alone.

use std::fmt;
use std::ops::Deref;

use super::recorder::Recorder;
use crate::typed::mock::doubles::{Doubles, Gathered};
use crate::typed::mock::handle::Handle;

/// What `function!` makes: a [`Recorder`], and a closure that calls it.
///
/// ```
/// let keep = mocky::function!(fn(word: &str) -> bool);
/// keep.answers(|word| word.len() > 1);
///
/// let callback = keep.as_fn();
/// assert_eq!(["a", "bc"].into_iter().filter(|word| callback(word)).count(), 1);
/// keep.assert_times(2);
/// ```
pub struct Function<S, F> {
    recorder: Recorder<S>,
    closure: fn(Recorder<S>, Handle) -> F,
    handle: Handle,
}

impl<S, F> Function<S, F> {
    #[doc(hidden)]
    pub fn __new(handle: Handle, closure: fn(Recorder<S>, Handle) -> F) -> Self {
        Self { recorder: handle.recorder(0), closure, handle }
    }

    /// A closure that calls the recorder. It is `Fn + Clone + Send + Sync + 'static`, and a handle like any other.
    #[must_use]
    pub fn as_fn(&self) -> F {
        (self.closure)(self.recorder.clone(), self.handle.clone())
    }
}

impl<S, F> Deref for Function<S, F> {
    type Target = Recorder<S>;

    fn deref(&self) -> &Recorder<S> {
        &self.recorder
    }
}

impl<S, F> Clone for Function<S, F> {
    fn clone(&self) -> Self {
        Self::__new(self.handle.clone(), self.closure)
    }
}

impl<S, F> fmt::Debug for Function<S, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.recorder.fmt(f)
    }
}

impl<S, F> Doubles for Function<S, F> {
    fn __gather(&self, into: &mut Gathered) {
        into.add(&self.handle);
    }
}
