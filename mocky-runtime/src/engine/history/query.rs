//! Asking a log which calls match, with no lock held while matchers run.

use std::ops::ControlFlow;

use super::log::Entry;
use super::search::BATCH;
use crate::engine::checks::failure::{Failure, Selection, Verdict};
use crate::engine::state::slot::Slot;
use crate::engine::stubs::index::Key;
use crate::engine::stubs::narrowing::{Narrowing, Subject, Window};

/// A recorder and the calls of it that are meant.
#[derive(Clone, Copy)]
pub struct Query<'q, 'm> {
    pub(crate) slot: &'q Slot,
    pub(crate) narrowing: &'q Narrowing<'m>,
}

/// How far a scan has got, so that a wait can take it up again.
#[derive(Default)]
pub(crate) struct Cursor {
    next: usize,
    passed: usize,
}

impl Slot {
    pub(crate) fn selection<'m>(&self, narrowing: &Narrowing<'m>) -> Selection<'m> {
        Selection { name: self.name(), narrowing: narrowing.clone() }
    }
}

impl<'m> Query<'_, 'm> {
    pub(crate) fn selection(self) -> Selection<'m> {
        self.slot.selection(self.narrowing)
    }

    /// Shows `visit` each matching call from the cursor on, oldest first.
    pub(crate) fn scan(self, cursor: &mut Cursor, visit: &mut dyn FnMut(Entry) -> ControlFlow<()>) -> Verdict<'m> {
        if let Window::Next { after, .. } = self.narrowing.window {
            cursor.next = cursor.next.max(self.slot.with_table(|table| table.log.first_after(after)));
        }
        // Calls made meanwhile, perhaps by a matcher, are left out.
        let end = self.slot.logged();
        let key = (end > BATCH).then(|| Key::of(self.narrowing)).flatten();
        while cursor.next < end {
            let batch = self.slot.with_table(|table| table.search.batch(&table.log, cursor.next..end, key));
            if batch.is_empty() {
                break;
            }
            for entry in batch {
                cursor.next = entry.index + 1;
                match self.narrowing.accepts(&Subject::recorded(&entry.arguments, entry.origin)) {
                    Ok(true) => cursor.passed += 1,
                    Ok(false) => continue,
                    Err(why) => return Failure::Unmatchable(self.selection(), why).into_err(),
                }
                if self.narrowing.window.position_of(cursor.passed - 1).is_some() && visit(entry).is_break() {
                    return Ok(());
                }
            }
        }
        cursor.next = cursor.next.max(end);
        Ok(())
    }

    pub(crate) fn for_each(self, mut visit: impl FnMut(Entry)) -> Verdict<'m> {
        self.scan(&mut Cursor::default(), &mut |entry| {
            visit(entry);
            ControlFlow::Continue(())
        })
    }

    /// The first matching call that `is_wanted` accepts.
    pub(crate) fn find(self, mut is_wanted: impl FnMut(&Entry) -> bool) -> Verdict<'m, Option<Entry>> {
        let mut found = None;
        self.scan(&mut Cursor::default(), &mut |entry| {
            found = Some(entry).filter(&mut is_wanted);
            if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        Ok(found)
    }

    pub(crate) fn count(self) -> Verdict<'m, usize> {
        if self.narrowing.is_everything() {
            return Ok(self.slot.logged());
        }
        let mut count = 0;
        self.for_each(|_| count += 1)?;
        Ok(count)
    }

    pub(crate) fn nth(self, index: usize) -> Verdict<'m, Option<Entry>> {
        if self.narrowing.is_everything() {
            return Ok(self.slot.entry(index));
        }
        let mut earlier = 0..index;
        self.find(|_| earlier.next().is_none())
    }
}
