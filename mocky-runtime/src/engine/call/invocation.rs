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
//! An async call starts at its first poll. If its future cannot hold the arguments, it is
//! [`reserved`](Invocation::reserve): steps 2, 5 and 6 come at once, and the others at the poll.
//!
//! Each step does nothing once it is done. One that fails can be called again to go on, because a call made while
//! its thread unwinds must not panic.

use std::borrow::Cow;
use std::panic::Location;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::checks::Checks;
use super::claims::{Claim, Claims};
use super::route::{Fallback, Route};
use crate::engine::checks::counted::CountedStub;
use crate::engine::checks::evidence::out_of_turn;
use crate::engine::checks::failure::{FailedCall, Failure, Problem, Verdict};
use crate::engine::checks::sequence::Steps;
use crate::engine::history::log::{Origin, Outcome};
use crate::engine::state::double::{Role, Strictness};
use crate::engine::state::slot::Slot;
use crate::engine::state::table::Table;
use crate::engine::stubs::narrowing::{LiveCall, Narrowing, Subject};
use crate::engine::stubs::ranking::{Candidate, Rank, Ranked, Tier};
use crate::engine::stubs::stub::{Answer, Stub};
use crate::engine::stubs::watcher::{Action, Watcher};
use crate::engine::time::clock::tick;
use crate::engine::time::latch::Latch;
use crate::value::Value;
use crate::value::bookkeeping::{Bookkeeping, Muting};

/// One call, from its start until it is finished or dropped.
pub(crate) struct Invocation<'s> {
    pub(crate) slot: Cow<'s, Slot>,
    pub(crate) location: &'static Location<'static>,
    pub(crate) origin: Option<Origin>,
    /// Made by the user's `Clone` or `Debug` while we log or print a value. It is no call, and leaves no trace.
    pub(crate) is_phantom: bool,
    is_strict: bool,
    done: Done,
    /// Among all the recorder's calls.
    number: usize,
    /// Among those since the log was cleared.
    pub(crate) index: usize,
    /// On the clock that orders the calls of all doubles.
    pub(crate) seq: u64,
    /// Its row in the log, until that is finished.
    row: Option<usize>,
    /// Whether that row takes values.
    pub(crate) keeps_values: bool,
    /// Its own copy, for as long as it has stubs to match, or where it has no row to read them from.
    arguments: Option<Vec<Value<'static>>>,
    /// The last stub with no count that was tried.
    tried: Option<Rank>,
    stub: Option<Claim>,
    /// Only if it is reserved, or a watcher, counted stub or `nth` stub may concern it.
    checks: Option<Box<Checks>>,
}

/// Which steps are behind a call.
#[derive(Default)]
struct Done {
    reserved: bool,
    logged: bool,
    checks_found: bool,
    counted: bool,
    chosen: bool,
    /// Whether `wait_for` may go on: the call can no longer fail for want of an answer, or already has.
    judged: bool,
}

impl<'s> Invocation<'s> {
    #[inline(always)]
    pub(crate) fn new(slot: Cow<'s, Slot>, location: &'static Location<'static>, origin: Option<Origin>) -> Self {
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
            tried: None,
            stub: None,
            checks: None,
        }
    }

    /// Keeps an async call's arguments until [`log_deferred`](Self::log_deferred).
    pub(crate) fn defer(&mut self, arguments: &[Value<'_>]) {
        self.keep(arguments);
        self.slot.with_table(|table| table.unpolled += 1);
    }

    fn keep(&mut self, arguments: &[Value<'_>]) {
        let mut kept = Vec::with_capacity(arguments.len());
        for argument in arguments {
            kept.push(argument.detached());
        }
        self.arguments = Some(kept);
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
        (self.number, self.index) = (table.begun + table.reserved, table.since_clear() + table.reserved);
        self.checks.get_or_insert_default().face(table);
        table.reserved += 1;
        self.done.reserved = true;
    }

    /// Step 1, for an async call.
    pub(crate) fn log_deferred(&mut self) {
        if !self.done.logged {
            let is_reserved = self.done.reserved;
            self.slot.with_table(|table| {
                table.unpolled = table.unpolled.saturating_sub(1);
                table.reserved -= usize::from(is_reserved);
            });
            let arguments = self.arguments.take().unwrap_or_default();
            self.log(&arguments);
        }
    }

    /// Step 1.
    pub(crate) fn log(&mut self, arguments: &[Value<'_>]) {
        self.done.logged = true;
        let Slot { double, method } = &*self.slot;
        let mut guard = double.lock();
        let state = &mut *guard;
        self.is_strict = matches!(state.strictness, Strictness::Strict);
        if self.is_phantom {
            drop(guard);
            self.done = Done { checks_found: true, counted: true, judged: true, ..self.done };
            return self.keep(arguments);
        }
        state.noticed = true;
        let by_default = !state.withholds_values;
        let table = state.table(*method);
        self.keeps_values = table.takes_values(by_default);
        (self.number, self.index, self.seq) = (table.begun, table.since_clear(), tick());
        table.begun += 1;
        table.unjudged.add(self.number);
        if !table.paused {
            self.row = Some(table.log.len());
            let logged = if self.keeps_values { arguments } else { &vec![Value::Withheld; arguments.len()] };
            table.log.push(self.seq, self.location, self.origin, logged);
        }
        if !self.done.reserved {
            if !table.is_ordinary(self.number) {
                self.checks.get_or_insert_default().face(table);
            } else {
                (self.done.checks_found, self.done.counted) = (true, true);
                // With nothing to match, the stub is chosen under the same lock, so racing calls take answers in the
                // order of the log.
                match table.stubs.first() {
                    None => self.done.chosen = true,
                    Some(first) if first.item.narrowing.filters.is_empty() => {
                        let first = first.clone();
                        if !first.is_unlimited() {
                            table.claim(&first);
                        }
                        first.item.note_call();
                        self.stub = Some(Claim::Ranked(first));
                        self.done.chosen = true;
                    }
                    Some(_) => {}
                }
            }
        }
        drop(guard);
        if !self.keeps_values || !self.done.chosen {
            self.keep(arguments);
        }
    }

    fn checks(&mut self) -> &mut Checks {
        match &mut self.checks {
            Some(checks) => checks,
            none => none.insert(Box::default()),
        }
    }

    #[inline(always)]
    pub(crate) fn is_counted(&self) -> bool {
        self.done.counted
    }

    #[inline(always)]
    pub(crate) fn is_chosen(&self) -> bool {
        self.done.chosen
    }

    /// Step 2.
    pub(crate) fn find_checks(&mut self, live: LiveCall<'_>) -> Verdict<'static> {
        if self.done.checks_found {
            return Ok(());
        }
        while let Some(watcher) = self.checks().watchers.pop() {
            if self.passes(&watcher.narrowing, live)? {
                let (position, checks) = (watcher.count(), self.checks());
                checks.is_expected |= matches!(watcher.action, Action::Assign(_));
                checks.claims.seen_by.push((watcher, position));
            }
        }
        self.find_counted(live)?;
        self.done.checks_found = true;
        Ok(())
    }

    /// Counted stubs are ranked so that the first to match decides: those that forbid, then those with room, oldest
    /// first, then those that are full.
    fn find_counted(&mut self, live: LiveCall<'_>) -> Verdict<'static> {
        // A step that its sequence has passed gives way to a later one, as in "write, flush, write".
        let mut passed = None;
        while let Some(next) = self.next_counted(live, passed.as_ref().map(|(_, steps)| steps))? {
            if next.rank.tier != Tier::Counted {
                self.checks().refused_by = Some(next.item);
                return Ok(());
            }
            if let Some(steps) = next.item.passed_by() {
                passed.get_or_insert((next, steps));
            } else if self.claim_counted(next) {
                return Ok(());
            }
        }
        if let Some((late, _)) = passed
            && !self.claim_counted(late.clone())
        {
            self.checks().refused_by = Some(late.item);
        }
        Ok(())
    }

    /// The next counted stub that it matches. With `among`, only a step of that sequence which has room.
    fn next_counted(
        &mut self,
        live: LiveCall<'_>,
        among: Option<&Arc<Steps>>,
    ) -> Verdict<'static, Option<Ranked<CountedStub>>> {
        let subject = Subject { arguments: self.arguments.as_deref().unwrap_or_default(), origin: self.origin, live };
        let is_rival = |next: &Ranked<CountedStub>| {
            among.is_none_or(|steps| next.rank.tier == Tier::Counted && next.item.is_in(steps))
        };
        let tried = &mut self.checks.get_or_insert_default().tried;
        let next = self.slot.next_match(|table| &mut table.counted, tried, &subject, is_rival);
        next.or_else(|why| self.fail(Problem::Unmatchable(why)))
    }

    fn claim_counted(&mut self, counted: Ranked<CountedStub>) -> bool {
        let is_claimed = self.slot.with_table(|table| table.claim_counted(&counted));
        self.checks().claims.counted = Some(counted).filter(|_| is_claimed);
        is_claimed
    }

    /// Step 3.
    pub(crate) fn count(&mut self) -> Verdict<'static> {
        while let Some((watcher, position)) = self.checks().next_to_tell() {
            position.map_or(Ok(()), |position| self.tell(&watcher, position))?;
        }
        if std::mem::replace(&mut self.done.counted, true) {
            return Ok(());
        }
        if let Some(full) = self.checks().refused_by.take() {
            return self.fail(Problem::Excess(self.slot.tally(&full.progress), self.slot.tallies(Some(&full))));
        }
        let claims = &self.checks().claims;
        let Some(counted) = &claims.counted else { return Ok(()) };
        if let Err((place, obstacle)) = counted.item.take_call() {
            // The step still has room for the call that comes in its turn.
            let claims = Claims { counted: Some(counted.clone()), generation: claims.generation, ..Claims::default() };
            self.slot.with_table(|table| claims.give_back(table, None));
            return self.fail(Problem::OutOfTurn(out_of_turn(place, obstacle, self.seq)));
        }
        self.with_row(|table, row| table.log.mark_asserted(&[row]));
        Ok(())
    }

    /// Does what a watcher asks for the call at `position` in its window.
    fn tell(&mut self, watcher: &Arc<Watcher>, position: usize) -> Verdict<'static> {
        match &watcher.action {
            Action::Answer(_) => {}
            Action::Gate(latch) => self.checks().latches.push(Arc::clone(latch)),
            Action::Count(expected) => {
                expected.counted.fetch_add(1, Ordering::Relaxed);
                self.with_row(|table, row| table.log.mark_asserted(&[row]));
                if expected.times.is_exceeded_by(position + 1) {
                    return self.fail(Problem::TooMany(Arc::clone(watcher), position + 1));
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

    /// Whether step 2 found a gate, which step 3 will make the call wait at.
    pub(crate) fn meets_gate(&self) -> bool {
        let is_gate = |watcher: &Watcher| matches!(watcher.action, Action::Gate(_));
        self.seen_by().iter().any(|(watcher, position)| position.is_some() && is_gate(watcher))
    }

    fn seen_by(&self) -> &[(Arc<Watcher>, Option<usize>)] {
        self.checks.as_ref().map_or(&[], |checks| &checks.claims.seen_by)
    }

    /// The latches of the gates that hold it, once it is counted.
    pub(crate) fn latches(&self) -> &[Arc<Latch>] {
        match &self.checks {
            Some(checks) => &checks.latches,
            None => &[],
        }
    }

    /// Step 4. An async call has polled its latches open before it gets here.
    #[inline(always)]
    pub(crate) fn pass_gates(&self) {
        if let Some(checks) = &self.checks {
            checks.latches.iter().for_each(|latch| latch.block());
        }
    }

    fn is_refused(&self) -> bool {
        matches!(&self.checks, Some(checks) if checks.refused_by.is_some())
    }

    /// Step 5.
    pub(crate) fn choose(&mut self, live: LiveCall<'_>) -> Verdict<'static> {
        if self.done.chosen || self.is_refused() {
            return Ok(());
        }
        if self.checks.is_some() {
            self.stub = self.counted_answer().or_else(|| self.nth_stub());
        }
        if self.stub.is_none() {
            self.stub = self.first_applicable(live)?;
        }
        if let Some(stub) = self.stub()
            && !self.is_phantom
        {
            stub.note_call();
        }
        self.done.chosen = true;
        if !self.keeps_values && !self.done.reserved {
            // What was copied only to be matched must not outlast the matching.
            self.arguments.iter_mut().flatten().for_each(Value::release);
        }
        Ok(())
    }

    fn counted_answer(&mut self) -> Option<Claim> {
        let checks = self.checks.as_mut()?;
        let counted = &checks.claims.counted.as_ref()?.item;
        checks.is_expected |= !counted.has_answered.load(Ordering::Relaxed);
        self.slot.with_table(|table| table.claim_answer_of(counted)).map(Claim::Counted)
    }

    /// The newest of the `nth` stubs for this call, and an instance's own before those of `class.every`.
    fn nth_stub(&self) -> Option<Claim> {
        let in_window = self.seen_by().iter().filter(|(_, position)| position.is_some());
        let watched =
            in_window.filter_map(|(watcher, _)| Some(Claim::Watched(watcher.clone(), watcher.stub()?.clone())));
        self.slot.with_table(|table| {
            let numbered = table.numbered.get(&self.number).filter(|_| !self.is_phantom).into_iter().flatten();
            let claims = watched.chain(numbered.map(|stub| Claim::Numbered(self.number, Arc::clone(stub))));
            let claim = claims.max_by_key(|claim| (!claim.stub().inherited, claim.stub().written))?;
            claim.take_nth(table);
            Some(claim)
        })
    }

    /// Claims the first of the ordinary stubs that it matches.
    fn first_applicable(&mut self, live: LiveCall<'_>) -> Verdict<'static, Option<Claim>> {
        let subject = Subject { arguments: self.arguments.as_deref().unwrap_or_default(), origin: self.origin, live };
        // A phantom call takes only a stub on which it leaves no trace.
        let is_eligible =
            |next: &Ranked<Stub>| !self.is_phantom || (next.rank.tier != Tier::Queued && next.item.is_constant());
        loop {
            match self.slot.next_match(|table| &mut table.stubs, &mut self.tried, &subject, is_eligible) {
                Ok(Some(next)) if next.is_unlimited() || self.slot.with_table(|table| table.claim(&next)) => {
                    return Ok(Some(Claim::Ranked(next)));
                }
                // Another thread has just used it up.
                Ok(Some(_)) => {}
                Ok(None) => return Ok(None),
                Err(why) => return self.fail(Problem::Unmatchable(why)),
            }
        }
    }

    #[inline(always)]
    pub(crate) fn stub(&self) -> Option<&Arc<Stub>> {
        match &self.stub {
            Some(claim) => Some(claim.stub()),
            None => None,
        }
    }

    #[inline(always)]
    pub(crate) fn answer(&self) -> Option<&Answer> {
        match &self.stub {
            Some(claim) => Some(&claim.stub().answer),
            None => None,
        }
    }

    /// Notes that the stub's closure runs, which cannot be undone if a reserved call is then never polled.
    pub(crate) fn note_run(&self) {
        if let Some(checks) = &self.checks {
            checks.claims.has_run.store(true, Ordering::Relaxed);
        }
    }

    /// Whether a call with no stub may have the obvious answer: `()`, the receiver or a new instance.
    pub(crate) fn may_fall_back(&self) -> bool {
        !self.is_strict || self.is_phantom || self.checks.as_ref().is_some_and(|checks| checks.is_expected)
    }

    /// Step 6.
    pub(crate) fn route(&self, fallback: Fallback) -> Verdict<'static, Route> {
        let answer = self.answer();
        let fallback = if answer.is_some() { fallback } else { self.allowed(fallback) };
        match Route::of(answer, fallback) {
            Some(route) => Ok(route),
            None => self.fail(Problem::NoOriginal),
        }
    }

    /// What is left of `fallback` to a call that has no stub.
    fn allowed(&self, fallback: Fallback) -> Fallback {
        let double = &self.slot.double;
        match fallback {
            // It fails at its first poll.
            _ if self.is_refused() => Fallback::Nothing,
            // Nothing but a stub leads to the body of a strict spy's function, not even `lenient`.
            Fallback::Original if double.info.strict && matches!(double.role, Role::Spy | Role::Unguarded) => {
                Fallback::Nothing
            }
            // A failure from a `Drop` during a panic could abort the process.
            _ if !self.is_strict || std::thread::panicking() => fallback,
            Fallback::Obvious if self.may_fall_back() => fallback,
            _ => Fallback::Nothing,
        }
    }

    /// Lets `wait_for` go on. It comes before anything that may take long: a gate, a closure, a real body.
    pub(crate) fn mark_judged(&mut self) {
        if !self.done.judged {
            self.settle(None);
        }
    }

    /// Step 7.
    pub(crate) fn finish(&mut self, result: Result<&Value<'_>, Outcome>) {
        let result = match result {
            Ok(_) if !self.keeps_values => Ok(&Value::Withheld),
            result => result,
        };
        match self.row.take() {
            Some(row) => self.settle(Some((row, result))),
            None => self.mark_judged(),
        }
    }

    /// Marks the call as judged, and under the same lock writes a result into its row, if it has got that far.
    fn settle(&mut self, ending: Option<(usize, Result<&Value<'_>, Outcome>)>) {
        let Slot { double, method } = &*self.slot;
        let mut state = double.lock();
        let table = state.table(*method);
        if let Some((row, result)) = ending
            && self.number >= table.cleared_at
        {
            table.log.finish(row, result);
        }
        if self.done.logged && !self.done.judged {
            self.done.judged = true;
            table.unjudged.remove(self.number);
            double.wake_waiters(state);
        }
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

    fn passes(&self, narrowing: &Narrowing<'_>, live: LiveCall<'_>) -> Verdict<'static, bool> {
        let subject = Subject { arguments: &self.arguments(), origin: self.origin, live };
        narrowing.accepts(&subject, &mut Muting::new()).or_else(|why| self.fail(Problem::Unmatchable(why)))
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

    fn fail<T>(&self, problem: Problem) -> Verdict<'static, T> {
        self.failure(problem).into_err()
    }
}

impl Drop for Invocation<'_> {
    fn drop(&mut self) {
        if self.done.logged {
            if self.row.is_some() || !self.done.judged {
                self.finish(Err(if std::thread::panicking() { Outcome::Panicked } else { Outcome::Cancelled }));
            }
        } else if let Some(checks) = &self.checks
            && self.done.reserved
        {
            self.slot.with_table(|table| {
                table.reserved -= 1;
                checks.claims.give_back(table, self.stub.as_ref());
            });
        }
    }
}
