//! Asking a log which calls match, with no lock held while matchers run.

use std::ops::ControlFlow;

use crate::double::{Role, Slot};
use crate::failure;
use crate::report;
use crate::table::log::Entry;
use crate::table::narrowing::{Narrowing, Subject, Unmatchable, Window};
use crate::times::Times;

/// A recorder and the calls of it that are meant.
#[derive(Clone, Copy)]
pub struct Query<'q> {
    pub(crate) slot: &'q Slot,
    pub(crate) narrowing: &'q Narrowing<'q>,
}

/// How far a scan has got, so that a wait can take it up again.
#[derive(Default)]
pub(crate) struct Cursor {
    next: usize,
    passed: usize,
}

impl Slot {
    /// How many calls the log holds.
    pub(crate) fn logged(&self) -> usize {
        self.with_table(|table| table.log.len())
    }

    /// A copy of a logged call, which users' code may look at since the lock is gone.
    pub(crate) fn entry(&self, index: usize) -> Option<Entry> {
        self.with_table(|table| table.log.entry(index))
    }
}

impl Query<'_> {
    pub(crate) fn label(self) -> String {
        format!("{}{}", self.slot.label(), self.narrowing)
    }

    /// Fails where the answer would say nothing about the code under test.
    #[track_caller]
    pub(crate) fn checked(self) -> Self {
        let double = &self.slot.double;
        double.notice_query();
        let is_static = self.slot.method().is_static();
        match double.role {
            Role::Class(_) if !is_static => failure::raise(&report::misuse::instance_method_on_class(self.slot)),
            Role::Mock
                if is_static && double.membership().is_none() && self.slot.with_table(|table| table.begun == 0) =>
            {
                failure::raise(&report::misuse::static_method_on_instance(self.slot));
            }
            _ => {}
        }
        self
    }

    /// As [`checked`](Self::checked), and first raises what failed earlier.
    #[track_caller]
    pub(crate) fn for_assertion(self) -> Self {
        self.slot.double.raise_remembered();
        self.slot.require_whole_log();
        self.checked()
    }

    #[track_caller]
    pub(crate) fn scan(self, cursor: &mut Cursor, visit: &mut dyn FnMut(Entry) -> ControlFlow<()>) {
        if let Window::Next { from, .. } = self.narrowing.window {
            cursor.next = cursor.next.max(from);
        }
        // Calls made meanwhile, perhaps by a matcher, are left out.
        for index in cursor.next..self.slot.logged() {
            let Some(entry) = self.slot.entry(index) else { return };
            cursor.next = index + 1;
            match self.narrowing.accepts(&Subject::recorded(&entry.arguments, entry.origin)) {
                Ok(true) => cursor.passed += 1,
                Ok(false) => continue,
                Err(Unmatchable(position, why)) => {
                    let parameter = self.slot.method().parameter(position);
                    return failure::raise(&format!("{} cannot be matched on `{parameter}`: {why}", self.label()));
                }
            }
            let in_window = match self.narrowing.window {
                Window::All => true,
                Window::Nth(index) => cursor.passed - 1 == index,
                Window::Next { count, .. } => cursor.passed <= count,
            };
            if in_window && visit(entry).is_break() {
                return;
            }
        }
    }

    #[track_caller]
    pub(crate) fn for_each(self, mut visit: impl FnMut(Entry)) {
        self.scan(&mut Cursor::default(), &mut |entry| {
            visit(entry);
            ControlFlow::Continue(())
        });
    }

    #[track_caller]
    pub(crate) fn count(self) -> usize {
        if self.narrowing.is_everything() {
            return self.slot.logged();
        }
        let mut count = 0;
        self.for_each(|_| count += 1);
        count
    }

    #[track_caller]
    pub(crate) fn nth(self, index: usize) -> Entry {
        let mut found = None;
        if self.narrowing.is_everything() {
            found = self.slot.entry(index);
        } else {
            let mut earlier = 0..index;
            self.scan(&mut Cursor::default(), &mut |entry| match earlier.next() {
                Some(_) => ControlFlow::Continue(()),
                None => {
                    found = Some(entry);
                    ControlFlow::Break(())
                }
            });
        }
        match found {
            Some(entry) => entry,
            None => failure::abandon(&report::count::no_such_call(self, index)),
        }
    }

    #[track_caller]
    pub(crate) fn assert_times(self, times: Times) {
        let mut matching = Vec::new();
        if self.narrowing.is_everything() {
            for index in 0..self.count() {
                matching.push(index);
            }
        } else {
            self.for_each(|entry| matching.push(entry.index));
        }
        if !times.contains(matching.len()) {
            return failure::raise(&report::count::wrong(self, times, matching.len()));
        }
        self.slot.with_table(|table| table.log.mark_asserted(&matching));
    }
}

impl Slot {
    /// Fails if a paused log missed calls, since a count of it would be a guess.
    #[track_caller]
    pub(crate) fn require_whole_log(&self) {
        let unlogged = self.with_table(|table| table.since_clear() - table.log.len());
        if unlogged > 0 {
            failure::raise(&report::misuse::unlogged(self, unlogged));
        }
    }
}

impl crate::double::Double {
    /// Counts as a query for the guards that check they were used, and fails on an instance that was never built.
    #[track_caller]
    pub(crate) fn notice_query(&self) {
        self.notice();
        if self.membership().is_some_and(|member| member.built.is_none()) {
            failure::raise(&report::misuse::never_built(self));
        }
    }

    pub(crate) fn notice(&self) {
        self.lock().noticed = true;
        if let Some(class) = self.class() {
            class.lock().noticed = true;
        }
    }
}
