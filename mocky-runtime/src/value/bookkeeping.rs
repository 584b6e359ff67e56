//! Keeps our own use of `Clone`, `Debug` and `PartialEq` from counting as the work of the code under test.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// Why this thread is in the user's code. Each implies those before it.
#[derive(Clone, Copy)]
enum Activity {
    None,
    /// Comparing or cloning because a stub or query says so. Spies stand aside, or one on `Clone` would recurse.
    Matching,
    /// Printing for the log or a report, which nobody asked for. A call to a mock is then no call.
    Printing,
    /// Copying for the log. A mock that is cloned meanwhile is the log's own copy.
    Copying,
}

thread_local! {
    static ACTIVITY: Cell<Activity> = const { Cell::new(Activity::None) };
    static IS_SPOILED: Cell<bool> = const { Cell::new(false) };
}

/// While this lives, the thread runs real functions.
pub(crate) struct Bookkeeping(Activity);

impl Bookkeeping {
    pub(crate) fn begin() -> Self {
        Self::at_least(Activity::Matching)
    }

    fn at_least(activity: Activity) -> Self {
        ACTIVITY.with(|current| {
            let outer = current.get();
            if activity as u8 > outer as u8 {
                current.set(activity);
            }
            Self(outer)
        })
    }

    pub(crate) fn is_on() -> bool {
        !matches!(ACTIVITY.get(), Activity::None)
    }

    #[inline(always)]
    pub(crate) fn is_logging() -> bool {
        matches!(ACTIVITY.get(), Activity::Printing | Activity::Copying)
    }

    pub(crate) fn is_copying() -> bool {
        matches!(ACTIVITY.get(), Activity::Copying)
    }
}

impl Drop for Bookkeeping {
    fn drop(&mut self) {
        ACTIVITY.set(self.0);
    }
}

/// Why the user's code gave the log nothing.
#[derive(Clone, Copy)]
pub(crate) enum Mishap {
    Panicked,
    /// It needed a mock's answer that only a real call gets.
    CalledMock,
}

/// Runs the user's `Debug` or `Display`, so that nothing it does can fail the test.
pub(crate) fn printing(work: &mut dyn FnMut()) -> Result<(), Mishap> {
    contained(Activity::Printing, work)
}

/// The same for `Clone`.
pub(crate) fn copying(work: &mut dyn FnMut()) -> Result<(), Mishap> {
    contained(Activity::Copying, work)
}

fn contained(activity: Activity, work: &mut dyn FnMut()) -> Result<(), Mishap> {
    let _bookkeeping = Bookkeeping::at_least(activity);
    let outer = IS_SPOILED.replace(false);
    let ending = catch_unwind(AssertUnwindSafe(work));
    if IS_SPOILED.replace(outer) { Err(Mishap::CalledMock) } else { ending.map_err(|_| Mishap::Panicked) }
}

/// Notes that a mock made up its answer, so that what is being printed or copied is thrown away.
pub(crate) fn spoil() {
    IS_SPOILED.set(true);
}

/// Leaves the user's code for the nearest [`printing`] or [`copying`], without running the panic hook.
pub(crate) fn give_up() -> ! {
    resume_unwind(Box::new("mocky stopped logging this value"))
}
