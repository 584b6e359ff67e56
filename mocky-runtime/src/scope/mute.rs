//! Hides our own use of `Clone`, `Debug` and `PartialEq` from spies on them, which would otherwise recurse.

use std::cell::Cell;

thread_local!(static MUTED: Cell<bool> = const { Cell::new(false) });

/// While this lives, the thread runs real functions.
pub(crate) struct Muted(bool);

impl Muted {
    pub(crate) fn begin() -> Self {
        Self(MUTED.replace(true))
    }

    pub(crate) fn is_on() -> bool {
        MUTED.get()
    }
}

impl Drop for Muted {
    fn drop(&mut self) {
        MUTED.set(self.0);
    }
}
