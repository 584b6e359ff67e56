//! Telling shared values apart by address.

use std::collections::HashSet;
use std::sync::Arc;

/// The keys are `u64`, as in the runtime's other set, so that std's table is compiled once.
#[derive(Default)]
pub(crate) struct Seen(HashSet<u64>);

impl Seen {
    /// The caller keeps `value` alive, or its address could come back as another's.
    pub(crate) fn is_new<T>(&mut self, value: &Arc<T>) -> bool {
        self.0.insert(Arc::as_ptr(value).addr() as u64)
    }
}
