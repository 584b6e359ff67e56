//! Hides our own use of `Clone`, `Debug` and `PartialEq` from spies on them, which would otherwise recurse.

use std::cell::Cell;

#[derive(Clone, Copy, PartialEq)]
enum Activity {
    None,
    Looking,
    CopyingIntoLog,
}

thread_local!(static ACTIVITY: Cell<Activity> = const { Cell::new(Activity::None) });

/// While this lives, the thread runs real functions.
pub(crate) struct Muted(Activity);

impl Muted {
    pub(crate) fn begin() -> Self {
        Self(ACTIVITY.replace(Activity::Looking))
    }

    /// Also marks any mock that is cloned meanwhile as the log's own copy.
    pub(crate) fn begin_copying() -> Self {
        Self(ACTIVITY.replace(Activity::CopyingIntoLog))
    }

    pub(crate) fn is_on() -> bool {
        ACTIVITY.get() != Activity::None
    }

    pub(crate) fn is_copying() -> bool {
        ACTIVITY.get() == Activity::CopyingIntoLog
    }
}

impl Drop for Muted {
    fn drop(&mut self) {
        ACTIVITY.set(self.0);
    }
}
