//! Steps 2 to 4 of [a call](super::invocation): the watchers, counted stubs and gates that it meets.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::invocation::Invocation;
use crate::engine::checks::counted::{CountedStub, Refusal};
use crate::engine::checks::evidence::out_of_turn;
use crate::engine::checks::failure::{Problem, Verdict};
use crate::engine::checks::sequence::Obstacle;
use crate::engine::stubs::inbox::Inbox;
use crate::engine::stubs::narrowing::LiveCall;
use crate::engine::stubs::ranking::{Ranked, Tier};
use crate::engine::stubs::watcher::{Action, Watcher};
use crate::engine::time::latch::Latch;

impl Invocation {
    /// Step 2.
    pub(crate) fn find_checks(&mut self, live: LiveCall<'_>) -> Verdict<'static> {
        if self.done.checks_found {
            return Ok(());
        }
        while let Some(watcher) = self.checks.watchers.pop() {
            if self.passes(&watcher.narrowing, live)? {
                let position = watcher.count();
                self.checks.is_expected |= matches!(watcher.action, Action::Assign(_));
                if position.is_some() && watcher.inbox().is_some() {
                    self.checks.capture = Some(Arc::clone(&watcher));
                }
                self.checks.claims.seen_by.push((watcher, position));
            }
        }
        self.find_counted(live)?;
        self.done.checks_found = true;
        Ok(())
    }

    /// Counted stubs are ranked: those that forbid, then those with room, oldest first, then those that are full. A
    /// call goes on past one that is full or that its sequence has left behind, and the first of these is to blame if
    /// no other takes it.
    fn find_counted(&mut self, live: LiveCall<'_>) -> Verdict<'static> {
        while let Some(next) = self.next_counted(live)? {
            let Err(refusal) = self.slot.with_table(|table| table.take_counted(&next, self.done.reserved)) else {
                self.checks.refused_by = None;
                self.checks.claims.is_booked = self.done.reserved;
                self.checks.claims.counted = Some(next);
                break;
            };
            if next.rank.tier == Tier::Forbidding || matches!(refusal, Refusal::OutOfTurn(_, Obstacle::Unmet(_))) {
                self.checks.refused_by = Some((next, refusal));
                break;
            }
            self.checks.refused_by.get_or_insert((next, refusal));
        }
        Ok(())
    }

    /// The next counted stub that it matches.
    fn next_counted(&mut self, live: LiveCall<'_>) -> Verdict<'static, Option<Ranked<CountedStub>>> {
        let arguments = self.arguments.as_deref().unwrap_or_default();
        while let Some(next) = self.slot.with_table(|table| table.counted.after(self.checks.tried, arguments)) {
            // This comes first, so that the call can go on past a matcher that fails or panics.
            self.checks.tried = Some(next.rank);
            if self.passes(&next.item.progress.narrowing, live)? {
                return Ok(Some(next));
            }
        }
        Ok(None)
    }

    /// The newest `capture` or `intercept` that step 2 found.
    pub(crate) fn capturing(&self) -> Option<&Arc<Watcher>> {
        self.checks.capture.as_ref()
    }

    pub(crate) fn inbox(&self) -> Option<&Arc<Inbox>> {
        self.capturing()?.inbox()
    }

    /// Step 3.
    pub(crate) fn count(&mut self) -> Verdict<'static> {
        self.redeem_booking();
        while let Some((watcher, position)) = self.checks.next_to_tell() {
            position.map_or(Ok(()), |position| self.tell(&watcher, position))?;
        }
        if std::mem::replace(&mut self.done.counted, true) {
            return Ok(());
        }
        if let Some((counted, refusal)) = self.checks.refused_by.take() {
            let problem = match refusal {
                Refusal::Full => {
                    Problem::Excess(self.slot.tally(&counted.item.progress), self.slot.tallies(Some(&counted.item)))
                }
                Refusal::OutOfTurn(place, obstacle) => Problem::OutOfTurn(out_of_turn(place, obstacle, self.seq)),
            };
            // If the call cannot panic, it still needs an answer.
            self.checks.claims.counted = Some(counted);
            return self.fail(problem);
        }
        if self.checks.claims.counted.is_some() {
            self.with_row(|table, row| table.log.mark_asserted(&[row]));
        }
        Ok(())
    }

    /// A reserved call counts only now, at its first poll.
    fn redeem_booking(&mut self) {
        let claims = &mut self.checks.claims;
        let Some(counted) = claims.counted.as_ref().filter(|_| std::mem::take(&mut claims.is_booked)) else { return };
        let taken = self.slot.with_table(|table| {
            table.cancel_booking(counted);
            table.take_counted(counted, false)
        });
        self.checks.refused_by = taken.err().map(|refusal| (counted.clone(), refusal));
        // A future that was dropped meanwhile may have given back the stub's one-time answer.
        self.choice.is_made &= self.choice.claim.is_some() || !counted.item.has_answered.load(Ordering::Relaxed);
    }

    /// Does what a watcher asks for the call at `position` in its window.
    fn tell(&mut self, watcher: &Arc<Watcher>, position: usize) -> Verdict<'static> {
        match &watcher.action {
            Action::Answer(_) | Action::Capture(_) => {}
            Action::Gate(latch) => self.checks.latches.push(Arc::clone(latch)),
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
        self.checks.watching().any(|watcher| matches!(watcher.action, Action::Gate(_)))
    }

    /// The latches of the gates that hold it, once it is counted.
    pub(crate) fn latches(&self) -> &[Arc<Latch>] {
        &self.checks.latches
    }

    /// Step 4. An async call has polled its latches open before it gets here.
    pub(crate) fn pass_gates(&self) {
        self.latches().iter().for_each(|latch| latch.block());
    }
}
