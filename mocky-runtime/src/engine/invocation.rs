//! The life of one call, in order:
//!
//! 1. [`log`](Invocation::log) gives it a number and a row.
//! 2. [`count`](Invocation::count) shows it to expectations, gates, properties and `nth` stubs.
//! 3. [`pass_gates`](Invocation::pass_gates) waits while a gate holds it.
//! 4. [`choose`](Invocation::choose) finds the stub that takes it.
//! 5. [`route`](Invocation::route) says how it is answered. The typed layer then makes the value.
//! 6. [`finish`](Invocation::finish) logs the result, or else the drop logs that there was none.
//!
//! Each step does nothing once it is done. One that fails can be called again to go on, because a call made while
//! its thread unwinds must not panic.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::panic::Location;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::clock::tick;
use super::failure::{FailedCall, Failure, Problem, Verdict};
use super::latch::{Latch, wake};
use super::log::{Origin, Outcome};
use super::narrowing::{Narrowing, RunPredicate, Subject};
use super::ranking::Rank;
use super::slot::Slot;
use super::stub::{Answer, Closure, Stub};
use super::table::Table;
use super::watcher::{Action, Watcher};
use crate::value::Value;

/// One call, from its start until it is finished or dropped.
pub(crate) struct Invocation<'s> {
    pub(crate) slot: Cow<'s, Slot>,
    pub(crate) location: &'static Location<'static>,
    pub(crate) origin: Option<Origin>,
    stage: Stage,
    /// Among all the recorder's calls.
    number: usize,
    /// Among those since the log was cleared.
    pub(crate) index: usize,
    /// On the clock that orders the calls of all doubles.
    pub(crate) seq: u64,
    /// Its row in the log, until that is finished.
    row: Option<usize>,
    /// Its own copy, where it has stubs to match or no row to read them from.
    arguments: Option<Vec<Value<'static>>>,
    /// Those that have yet to see it.
    watchers: VecDeque<Arc<Watcher>>,
    /// The `nth` stub whose call this is.
    numbered: Option<Arc<Watcher>>,
    pub(crate) latches: Vec<Arc<Latch>>,
    /// The last stub that was tried.
    tried: Option<Rank>,
    pub(crate) stub: Option<Arc<Stub>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// Not yet logged. An async call stays here until its first poll.
    Made,
    Logged,
    Chosen,
}

/// What a method can do when no stub applies.
#[derive(Clone, Copy, PartialEq)]
pub enum Fallback {
    /// Nothing but `()` and a lenient default.
    Nothing,
    /// Run a spied body, a wrapped object or a provided method.
    Original,
    /// Return the receiver or a new instance.
    Obvious,
}

/// Which of its branches generated code takes.
#[derive(Clone, Copy)]
pub enum Route {
    /// Ask the call for a value.
    Value,
    /// Run an `answers` closure.
    Closure,
    /// Run an `answers_with` closure.
    Contextual,
    /// Run an `answers_async` closure.
    Async,
    /// Never finish.
    Pending,
    /// Borrow a lent value.
    Lent,
    /// See [`Fallback::Original`].
    Original,
    /// See [`Fallback::Obvious`].
    Obvious,
}

impl<'s> Invocation<'s> {
    pub(crate) fn new(slot: Cow<'s, Slot>, location: &'static Location<'static>, origin: Option<Origin>) -> Self {
        Self {
            slot,
            location,
            origin,
            stage: Stage::Made,
            number: 0,
            index: 0,
            seq: 0,
            row: None,
            arguments: None,
            watchers: VecDeque::new(),
            numbered: None,
            latches: Vec::new(),
            tried: None,
            stub: None,
        }
    }

    /// Keeps an async call's arguments, for [`count`](Self::count) to log at the first poll.
    pub(crate) fn defer(&mut self, arguments: &[Value<'_>]) {
        self.arguments = Some(arguments.iter().map(Value::detached).collect());
    }

    /// Step 1.
    pub(crate) fn log(&mut self, arguments: &[Value<'_>]) {
        let double = &self.slot.double;
        let mut state = double.lock();
        state.noticed = true;
        let table = state.table(self.slot.method);
        (self.number, self.index, self.seq) = (table.begun, table.since_clear(), tick());
        table.begun += 1;
        if !table.paused {
            self.row = Some(table.log.len());
            table.log.push(self.seq, self.location, self.origin, arguments);
        }
        self.stage = Stage::Logged;
        // With nothing to match, the stub is chosen under the same lock, so racing calls take answers in log order.
        if !table.watchers.is_empty() {
            self.watchers = table.watchers.iter().cloned().collect();
        } else if let Some(stub) = table.claim_unconditional() {
            (self.stub, self.stage) = (stub, Stage::Chosen);
        }
        if self.row.is_none() || self.stage != Stage::Chosen {
            self.arguments = Some(arguments.iter().map(Value::detached).collect());
        }

        if state.blocked_waiters > 0 {
            double.call_began.notify_all();
        }
        if !state.wakers.is_empty() {
            let wakers = std::mem::take(&mut state.wakers);
            drop(state);
            wake(&wakers);
        }
    }

    /// Step 2, which first logs a call that was deferred.
    pub(crate) fn count(&mut self, run: RunPredicate<'_>) -> Verdict<'static> {
        if self.stage == Stage::Made {
            let arguments = self.arguments.take().unwrap_or_default();
            self.log(&arguments);
        }
        while let Some(watcher) = self.watchers.pop_front() {
            if self.passes(&watcher.narrowing, run)?
                && let Some(position) = watcher.count(self.number)
            {
                self.submit_to(watcher, position)?;
            }
        }
        if let Some(watcher) = self.numbered.take()
            && let Some(stub) = watcher.stub()
        {
            stub.mark_used();
            self.slot.with_table(|table| {
                table.unwatch(&watcher);
                table.note_spent(stub.source);
            });
            (self.stub, self.stage) = (Some(Arc::clone(stub)), Stage::Chosen);
        }
        Ok(())
    }

    /// Does what a watcher asks for the call at `position` in its window.
    fn submit_to(&mut self, watcher: Arc<Watcher>, position: usize) -> Verdict<'static> {
        match &watcher.action {
            Action::Answer(nth) => {
                let rival = self.numbered.as_ref().and_then(|rival| rival.stub());
                if !nth.stub.inherited || rival.is_none_or(|rival| rival.inherited) {
                    self.numbered = Some(watcher);
                }
            }
            Action::Hold(latch) => self.latches.push(Arc::clone(latch)),
            Action::Count(expected) => {
                expected.counted.fetch_add(1, Ordering::Relaxed);
                self.with_row(|table, row| table.log.mark_asserted(&[row]));
                let (times, location, count) = (expected.times, expected.location, position + 1);
                if times.is_exceeded_by(count) {
                    return self.fail(Problem::TooMany {
                        narrowing: watcher.narrowing.clone(),
                        times,
                        location,
                        count,
                    });
                }
            }
            Action::Assign(assign) => {
                if let Some(Err(why)) = self.arguments().first().map(assign) {
                    return self.fail(Problem::Unassignable(why));
                }
            }
        }
        Ok(())
    }

    /// Step 3. An async call has polled its latches open before it gets here.
    pub(crate) fn pass_gates(&self) {
        for latch in &self.latches {
            latch.block();
        }
    }

    /// Step 4. It takes the lock once for each stub, so that matchers run unlocked and a long queue is never copied.
    pub(crate) fn choose(&mut self, run: RunPredicate<'_>) -> Verdict<'static> {
        while self.stage != Stage::Chosen {
            let Some(next) = self.slot.with_table(|table| table.stubs.after(self.tried).cloned()) else { break };
            self.tried = Some(next.rank);
            if self.passes(&next.stub.narrowing, run)?
                && self.slot.with_table(|table| table.claim(next.rank, &next.stub))
            {
                self.stub = Some(next.stub);
                break;
            }
        }
        self.stage = Stage::Chosen;
        Ok(())
    }

    /// Step 5.
    pub(crate) fn route(&self, fallback: Fallback) -> Verdict<'static, Route> {
        Ok(match (self.stub.as_ref().map(|stub| &stub.answer), fallback) {
            (None | Some(Answer::Original), Fallback::Original) => Route::Original,
            (None | Some(Answer::Original), Fallback::Obvious) => Route::Obvious,
            (Some(Answer::Original), Fallback::Nothing) => return self.fail(Problem::NoOriginal),
            (None | Some(Answer::Repeated(..) | Answer::Value(..) | Answer::Panics(_)), _) => Route::Value,
            (Some(Answer::Closure(_, _, Closure::Plain)), _) => Route::Closure,
            (Some(Answer::Closure(_, _, Closure::Contextual)), _) => Route::Contextual,
            (Some(Answer::Closure(_, _, Closure::Async)), _) => Route::Async,
            (Some(Answer::Lent(_) | Answer::Leaked(_) | Answer::LentMutably(_)), _) => Route::Lent,
            (Some(Answer::Pending), _) => Route::Pending,
        })
    }

    /// Step 6.
    pub(crate) fn finish(&mut self, result: Result<&Value<'_>, Outcome>) {
        self.with_row(|table, row| table.log.finish(row, result));
        self.row = None;
    }

    pub(crate) fn is_logged(&self) -> bool {
        self.row.is_some()
    }

    /// Works on the call's row, unless it has none or the log was cleared under it.
    fn with_row<R>(&self, work: impl FnOnce(&mut Table, usize) -> R) -> Option<R> {
        let row = self.row?;
        self.slot.with_table(|table| (self.number >= table.cleared_at).then(|| work(table, row)))
    }

    /// The recorded arguments. There are none if the log was cleared under the call.
    pub(crate) fn arguments(&self) -> Cow<'_, [Value<'static>]> {
        match &self.arguments {
            Some(arguments) => Cow::Borrowed(arguments),
            None => {
                let entry = self.with_row(|table, row| table.log.entry(row)).flatten();
                Cow::Owned(entry.map(|entry| entry.arguments).unwrap_or_default())
            }
        }
    }

    fn passes(&self, narrowing: &Narrowing<'_>, run: RunPredicate<'_>) -> Verdict<'static, bool> {
        let subject = Subject { arguments: &self.arguments(), origin: self.origin, run };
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
            recent: self.slot.recent_calls(RECENT_CALLS, Some(self.seq)),
        };
        Failure::Call(call, problem)
    }

    fn fail<T>(&self, problem: Problem) -> Verdict<'static, T> {
        self.failure(problem).into_err()
    }
}

impl Drop for Invocation<'_> {
    fn drop(&mut self) {
        if self.is_logged() {
            self.finish(Err(if std::thread::panicking() { Outcome::Panicked } else { Outcome::Cancelled }));
        }
    }
}
