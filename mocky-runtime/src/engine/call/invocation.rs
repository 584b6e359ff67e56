//! The life of one call, in order:
//!
//! 1. [`log`](Invocation::log) gives it a number and a row.
//! 2. [`find_checks`](Invocation::find_checks) finds the watchers and the counted stub that it matches.
//! 3. [`count`](Invocation::count) tells them, and fails a call that is one too many or out of turn.
//! 4. [`pass_gates`](Invocation::pass_gates) waits while a gate holds it.
//! 5. [`choose`](Invocation::choose) finds the stub that answers.
//! 6. [`route`](Invocation::route) says how. The typed layer then makes the value.
//! 7. [`finish`](Invocation::finish) logs the result, or else the drop logs that there was none.
//!
//! The first and the last are here, 2 to 4 in `admitting`, and 5 and 6 in `answering`. An async call starts at its
//! first poll, and `deferring` has what comes before that.
//!
//! Each step does nothing once it is done. One that fails can be called again to go on, because a call made while
//! its thread unwinds must not panic.

use std::borrow::Cow;
use std::panic::Location;

use super::checks::Checks;
use super::choice::Choice;
use crate::engine::checks::failure::{FailedCall, Failure, Problem, Verdict};
use crate::engine::history::log::{Entry, Origin, Outcome};
use crate::engine::ownership::thread::note_activity;
use crate::engine::state::double::Strictness;
use crate::engine::state::slot::Slot;
use crate::engine::state::table::Table;
use crate::engine::stubs::narrowing::{LiveCall, Narrowing, Subject};
use crate::engine::time::clock::tick;
use crate::value::Value;
use crate::value::bookkeeping::Bookkeeping;

/// One call, from its start until it is finished or dropped.
pub(crate) struct Invocation {
    pub(crate) slot: Slot,
    pub(crate) location: &'static Location<'static>,
    pub(crate) origin: Option<Origin>,
    /// The user's `Clone` or `Debug` made it while we logged or printed a value. It is no call, and leaves no trace.
    pub(crate) is_phantom: bool,
    pub(super) is_strict: bool,
    pub(super) done: Done,
    /// The recorder had this many calls before it.
    pub(crate) number: usize,
    /// This many of those came since the log was cleared.
    pub(crate) index: usize,
    /// It began at this tick of the clock that orders the calls of all doubles.
    pub(crate) seq: u64,
    /// The log has it in this row, until that is finished.
    row: Option<usize>,
    /// Its row takes the arguments and the result.
    pub(crate) keeps_values: bool,
    /// It has its own copy of the arguments if it has stubs to match, or no row to read them from.
    pub(super) arguments: Option<Vec<Value<'static>>>,
    pub(super) checks: Checks,
    pub(super) choice: Choice,
}

/// Which steps are behind a call.
#[derive(Default)]
pub(super) struct Done {
    pub(super) reserved: bool,
    pub(super) logged: bool,
    pub(super) checks_found: bool,
    pub(super) counted: bool,
    /// A `wait_for` may go on, because the call can no longer fail for want of an answer, or already has.
    judged: bool,
}

impl Invocation {
    pub(crate) fn new(slot: Slot, location: &'static Location<'static>, origin: Option<Origin>) -> Self {
        Self {
            slot,
            location,
            origin,
            is_phantom: Bookkeeping::is_logging(),
            is_strict: false,
            done: Done::default(),
            number: 0,
            index: 0,
            seq: 0,
            row: None,
            keeps_values: false,
            arguments: None,
            checks: Checks::default(),
            choice: Choice::default(),
        }
    }

    pub(super) fn keep(&mut self, arguments: &[Value<'_>]) {
        self.arguments = Some(arguments.iter().map(Value::detached).collect());
    }

    /// Step 1.
    pub(crate) fn log(&mut self, arguments: &[Value<'_>]) {
        note_activity();
        self.done.logged = true;
        let Slot { double, method } = &self.slot;
        double.join_ledger();
        let mut state = double.lock();
        self.is_strict = state.strictness == Strictness::Strict;
        if self.is_phantom {
            drop(state);
            self.done = Done { checks_found: true, counted: true, judged: true, ..self.done };
            return self.keep(arguments);
        }
        state.noticed = true;
        let by_default = !state.withholds_values;
        let table = state.table(*method);
        self.keeps_values = table.takes_values(by_default);
        self.number = table.begun;
        self.index = table.since_clear();
        self.seq = tick();
        table.begun += 1;
        table.unjudged.push(self.number);
        if !table.paused {
            self.row = Some(table.log.len());
            let logged = if self.keeps_values { arguments } else { &vec![Value::Withheld; arguments.len()] };
            table.log.push(self.seq, self.location, self.origin, logged);
        }
        if !self.done.reserved {
            if table.is_ordinary(self.number) {
                self.done.checks_found = true;
                self.done.counted = true;
                // Step 5 begins under this lock, so that racing calls take unfiltered answers in the order of the log.
                self.choice.advance(table, arguments, false);
            } else {
                self.checks.prepare(table);
            }
        }
        drop(state);
        if !self.keeps_values || !self.choice.is_made {
            self.keep(arguments);
        }
    }

    /// The call as the log has it while it runs, or would if it took all calls and values.
    pub(crate) fn as_entry(&self) -> Entry {
        let Self { index, seq, location, origin, .. } = *self;
        let arguments = self.arguments().into_owned();
        Entry { index, seq, location, origin, arguments, outcome: Outcome::Running, returned: None }
    }

    /// Lets `wait_for` go on. It comes before anything that may take long: a gate, a closure, a real body.
    pub(crate) fn mark_judged(&mut self) {
        if self.done.logged && !std::mem::replace(&mut self.done.judged, true) {
            self.slot.with_table(|table| table.unjudged.retain(|&other| other != self.number));
            self.slot.double.waiters().wake();
        }
    }

    /// Step 7.
    pub(crate) fn finish(&mut self, result: Result<&Value<'_>, Outcome>) {
        let result = result.map(|value| if self.keeps_values { value } else { &Value::Withheld });
        self.with_row(|table, row| table.log.finish(row, result));
        self.row = None;
        self.mark_judged();
    }

    /// Works on the call's row, unless it has none or the log was cleared under it.
    pub(super) fn with_row<R>(&self, work: impl FnOnce(&mut Table, usize) -> R) -> Option<R> {
        let row = self.row?;
        self.slot.with_table(|table| (self.number >= table.cleared_at).then(|| work(table, row)))
    }

    /// The recorded arguments. There are none if the log was cleared under the call.
    pub(crate) fn arguments(&self) -> Cow<'_, [Value<'static>]> {
        match &self.arguments {
            Some(arguments) => Cow::Borrowed(arguments),
            None => Cow::Owned(self.with_row(|table, row| table.log.arguments(row).collect()).unwrap_or_default()),
        }
    }

    /// Runs the user's matchers and predicates, so no lock may be held.
    pub(super) fn passes(&self, narrowing: &Narrowing<'_>, live: LiveCall<'_>) -> Verdict<'static, bool> {
        let subject = Subject { arguments: &self.arguments(), origin: self.origin, live: Some(live) };
        narrowing.accepts(&subject).or_else(|why| self.fail(Problem::Unmatchable(why)))
    }

    /// The failure of a call that nothing answers.
    pub(crate) fn unanswered(&self) -> Failure<'static> {
        self.failure(Problem::Unanswered(self.slot.unanswered()))
    }

    pub(crate) fn failure(&self, problem: Problem) -> Failure<'static> {
        const RECENT_CALLS: usize = 5;
        let call = FailedCall {
            name: self.slot.name(),
            location: self.location,
            origin: self.origin,
            arguments: self.arguments().into_owned(),
            recent: self.slot.recent_calls(RECENT_CALLS, self.done.logged.then_some(self.seq)),
        };
        Failure::Call(call, problem)
    }

    pub(super) fn fail<T>(&self, problem: Problem) -> Verdict<'static, T> {
        self.failure(problem).into_err()
    }
}

impl Drop for Invocation {
    fn drop(&mut self) {
        if self.done.logged {
            self.finish(Err(if std::thread::panicking() { Outcome::Panicked } else { Outcome::Cancelled }));
        } else if self.done.reserved {
            self.slot.with_table(|table| {
                table.reserved -= 1;
                self.checks.claims.give_back(table, self.choice.claim.as_ref());
            });
        }
    }
}
