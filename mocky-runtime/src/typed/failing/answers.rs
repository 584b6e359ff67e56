//! Which panics in an answer are failures of the test.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::owner::Answering;
use super::raise::panic_text;
use crate::engine::state::slot::Slot;

thread_local!(static PANIC_OF_ORIGINAL: Cell<Option<String>> = const { Cell::new(None) });

impl Slot {
    /// Runs the user's answer. A failed assertion in it is remembered; any other panic is a crash that the test scripted.
    pub(crate) fn answering(&self, answer: &mut dyn FnMut()) {
        let _answering = Answering::begin(self);
        let Err(payload) = catch_unwind(AssertUnwindSafe(answer)) else { return };
        let text = panic_text(&*payload);
        let is_of_original = PANIC_OF_ORIGINAL.try_with(Cell::take).ok().flatten().is_some_and(|own| own == text);
        // How `assert!`, `assert_eq!` and their kin in other crates begin.
        if !is_of_original && (text.starts_with("assertion failed") || text.starts_with("assertion `")) {
            self.remember_assertion(text);
        }
        resume_unwind(payload)
    }
}

/// Runs real code for `cx.original`. Its assertions are its own behaviour, and not the test's.
pub(crate) fn as_original<R>(original: impl FnOnce() -> R) -> R {
    catch_unwind(AssertUnwindSafe(original)).unwrap_or_else(|payload| {
        // The answer may catch this and then fail an assertion of its own, which the text tells apart.
        let _exiting = PANIC_OF_ORIGINAL.try_with(|noted| noted.set(Some(panic_text(&*payload).to_owned())));
        resume_unwind(payload)
    })
}
