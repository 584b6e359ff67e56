//! An async call before its first poll.
//!
//! If its future cannot hold the arguments, it is [`reserved`](Invocation::reserve): steps 2, 5 and 6 of
//! [its life](super::invocation) come at once, and the others at the poll.

use super::invocation::Invocation;
use super::route::Fallback;
use crate::engine::state::double::Strictness;
use crate::engine::stubs::ranking::Candidate;
use crate::value::Value;

impl Invocation {
    /// Keeps an async call's arguments until [`log_deferred`](Self::log_deferred).
    pub(crate) fn defer(&mut self, arguments: &[Value<'_>]) {
        self.keep(arguments);
        self.slot.with_table(|table| table.unpolled += 1);
    }

    /// Whether a deferred call's stubs may need what its future cannot hold.
    pub(crate) fn needs_live_arguments(&self, fallback: Fallback) -> bool {
        let arguments = self.arguments();
        self.slot.with_table(|table| {
            let is_unmatchable =
                |(at, argument): (usize, &Value<'_>)| table.matched.contains(at) && !argument.has_copy();
            arguments.iter().enumerate().any(is_unmatchable) || table.needs_arguments(fallback != Fallback::Nothing)
        })
    }

    /// Whether an answer or a predicate of the test's may be given this call's arguments.
    pub(crate) fn may_run_closure(&self) -> bool {
        self.stub().is_some_and(|stub| stub.needs_arguments())
            || self.slot.with_table(|table| table.needs_arguments(false))
    }

    /// Lets a deferred call choose its stub before it is logged. It takes the number that it would get if the futures
    /// were polled in the order they were made.
    pub(crate) fn reserve(&mut self) {
        let mut state = self.slot.double.lock();
        self.is_strict = state.strictness == Strictness::Strict;
        let table = state.table(self.slot.method);
        self.number = table.begun + table.reserved;
        self.index = table.since_clear() + table.reserved;
        self.checks.prepare(table);
        table.reserved += 1;
        self.done.reserved = true;
    }

    /// Notes that the stub's closure runs, which cannot be undone if a reserved call is then never polled.
    pub(crate) fn note_run(&self) {
        self.checks.claims.note_run();
    }

    /// Step 1, for an async call.
    pub(crate) fn log_deferred(&mut self) {
        if !self.done.logged {
            self.slot.with_table(|table| {
                table.unpolled = table.unpolled.saturating_sub(1);
                table.reserved -= usize::from(self.done.reserved);
            });
            let arguments = self.arguments.take().unwrap_or_default();
            self.log(&arguments);
        }
    }
}
