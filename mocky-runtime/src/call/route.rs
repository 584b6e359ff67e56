//! The order of resolution: watchers see the call, gates hold it, then the first stub that applies takes it.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::{Invocation, Stage};
use crate::report;
use crate::table::narrowing::{Narrowing, RunPredicate, Subject, Unmatchable};
use crate::table::stub::{Answer, Closure, Stub};
use crate::table::watcher::{Duty, Watcher};

/// What a method can do when no stub applies.
#[derive(Clone, Copy)]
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

impl Invocation<'_> {
    /// Begins the call if it was only prepared, and shows it to the watchers.
    #[track_caller]
    pub fn admit(&mut self, run: RunPredicate<'_>) {
        if let Stage::Prepared = self.stage
            && let Some(prepared) = self.detour.take()
        {
            self.log(&prepared.arguments, false);
        }
        let (Stage::Logged, Some(detour)) = (self.stage, &mut self.detour) else { return };
        self.stage = Stage::Admitted;
        let mut numbered: Option<(Arc<Watcher>, bool)> = None;
        for watcher in std::mem::take(&mut detour.watchers) {
            if !self.passes(&watcher.narrowing, run) {
                continue;
            }
            let Some(position) = watcher.count(self.number) else { continue };
            match &watcher.duty {
                Duty::Nth(nth) if nth.inherited && matches!(numbered, Some((_, false))) => {}
                Duty::Nth(nth) => numbered = Some((Arc::clone(&watcher), nth.inherited)),
                Duty::Hold(latch) => self.detour.get_or_insert_default().latches.push(Arc::clone(latch)),
                Duty::Expect(limit) => {
                    limit.counted.fetch_add(1, Ordering::Relaxed);
                    self.slot.with_table(|table| {
                        if self.number >= table.cleared_at {
                            table.log.mark_asserted(self.row.as_slice());
                        }
                    });
                    if limit.times.is_exceeded_by(position + 1) {
                        self.complain(&report::call::too_many(self, &watcher.narrowing, limit, position + 1));
                    }
                }
                Duty::Assign(assign) => {
                    if let Some(Err(why)) = self.arguments().first().map(assign) {
                        self.fail(&format!("cannot set the property: {why}"));
                    }
                }
            }
        }
        if let Some((watcher, _)) = numbered
            && let Duty::Nth(nth) = &watcher.duty
        {
            nth.used.store(true, Ordering::Relaxed);
            self.stub = Some(Arc::clone(&nth.stub));
            self.slot.with_table(|table| {
                table.unwatch(&watcher);
                table.note_spent(nth.stub.source);
            });
        }
    }

    /// Decides how the call is answered, blocking at any gate that still holds it.
    #[track_caller]
    pub fn route(&mut self, run: RunPredicate<'_>, fallback: Fallback) -> Route {
        if !matches!(self.stage, Stage::Chosen) {
            self.admit(run);
            if let Some(detour) = &self.detour {
                for latch in &detour.latches {
                    latch.block();
                }
            }
            self.choose(run);
        }
        let Some(stub) = &self.stub else {
            return match fallback {
                _ if self.scalar.is_some() => Route::Value,
                Fallback::Nothing => Route::Value,
                Fallback::Original => Route::Original,
                Fallback::Obvious => Route::Obvious,
            };
        };
        match (&stub.answer, fallback) {
            (Answer::Scalar(_) | Answer::Repeated(..) | Answer::Value(..), _) => Route::Value,
            (Answer::Closure(_, _, Closure::Plain), _) => Route::Closure,
            (Answer::Closure(_, _, Closure::Contextual), _) => Route::Contextual,
            (Answer::Closure(_, _, Closure::Async), _) => Route::Async,
            (Answer::Lent(_) | Answer::LentForever(_) | Answer::LentMutably(_), _) => Route::Lent,
            (Answer::Pending, _) => Route::Pending,
            (Answer::Panics(text), _) => panic!("{text}"),
            (Answer::Original, Fallback::Original) => Route::Original,
            (Answer::Original, Fallback::Obvious) => Route::Obvious,
            (Answer::Original, Fallback::Nothing) => self.fail(
                "is stubbed with `calls_original()`, but has no original: give it an answer, or mock with `wrapping(real)`",
            ),
        }
    }

    /// Routes a call that can only go to the original, for the reason given.
    #[track_caller]
    pub fn watch_only(&mut self, reason: &str) {
        if !matches!(self.route(&|_| true, Fallback::Original), Route::Original) {
            self.fail(&format!("can be recorded but not overridden, because {reason}"));
        }
    }

    /// Whether the chosen stub was written through `of`, and so for the method's real type arguments.
    pub fn is_instantiated(&self) -> bool {
        self.stub.as_ref().is_some_and(|stub| stub.narrowing.has_instantiation())
    }

    #[track_caller]
    pub(super) fn choose(&mut self, run: RunPredicate<'_>) {
        if !matches!(self.stage, Stage::Chosen) && self.stub.is_none() {
            self.stub = self.first_applicable(run);
        }
        self.stage = Stage::Chosen;
    }

    /// Walks the stubs one lock at a time, so that matchers run unlocked and a long queue is never copied.
    #[track_caller]
    fn first_applicable(&self, run: RunPredicate<'_>) -> Option<Arc<Stub>> {
        let mut tried = None;
        loop {
            let candidate = self.slot.with_table(|table| {
                let position = table.stubs.position_after(tried);
                table.stubs.in_order().get(position).cloned()
            })?;
            tried = Some(candidate.rank);
            if !self.passes(&candidate.stub.narrowing, run) {
                continue;
            }
            let claimed = self.slot.with_table(|table| {
                // Another thread may have used it up meanwhile.
                let position = table.stubs.position_after(tried).checked_sub(1)?;
                (table.stubs.in_order()[position].rank == candidate.rank).then(|| table.claim(position))
            });
            if claimed.is_some() {
                return claimed;
            }
        }
    }

    #[track_caller]
    fn passes(&self, narrowing: &Narrowing<'_>, run: RunPredicate<'_>) -> bool {
        match narrowing.accepts(&Subject { arguments: &self.arguments(), origin: self.origin, run }) {
            Ok(passes) => passes,
            Err(Unmatchable(position, why)) => {
                let parameter = self.slot.method().parameter(position);
                self.complain(&report::call::refused(self, &format!("cannot be matched on `{parameter}`: {why}")));
                false
            }
        }
    }
}
