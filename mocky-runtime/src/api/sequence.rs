//! An order for counted stubs.

use std::fmt;
use std::sync::Arc;

use crate::engine::checks::sequence::Steps;

/// The order in which [counted stubs](crate::Recorder::times) must be called. It may span mocks and threads.
///
/// [`in_sequence`](crate::Recorder::in_sequence) adds a step. A call to a step fails, at the call, if an earlier step
/// lacks its minimum. Once a later step has begun, the call goes on to other counted stubs, and fails if none takes it.
/// The stubs share the sequence, so it may drop before they are called.
///
/// ```
/// let (open, close) = (mocky::function!(fn()), mocky::function!(fn()));
/// let order = mocky::Sequence::new();
/// open.times(1..).in_sequence(&order);
/// close.times(1).in_sequence(&order);
///
/// open.as_fn()();
/// close.as_fn()();
/// ```
#[derive(Clone, Default)]
pub struct Sequence(pub(super) Arc<Steps>);

impl Sequence {
    /// A sequence with no steps. See [`Sequence`].
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }
}

impl fmt::Debug for Sequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sequence").field("steps", &self.0.len()).finish()
    }
}
