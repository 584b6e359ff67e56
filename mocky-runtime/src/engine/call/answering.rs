//! Steps 5 and 6 of [a call](super::invocation): which stub answers it, and how.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::claims::Claim;
use super::invocation::Invocation;
use super::route::{Fallback, Route};
use crate::engine::checks::failure::{Problem, Verdict};
use crate::engine::state::double::Role;
use crate::engine::stubs::narrowing::LiveCall;
use crate::engine::stubs::stub::{Answer, Stub};
use crate::value::Value;

impl Invocation {
    /// Step 5.
    pub(crate) fn choose(&mut self, live: LiveCall<'_>) -> Verdict<'static> {
        if self.choice.is_made || self.checks.refused_by.is_some() {
            return Ok(());
        }
        if let Some(claim) = self.counted_answer().or_else(|| self.nth_stub()) {
            self.choice.make(claim, self.is_phantom);
        }
        let arguments = self.arguments.as_deref().unwrap_or_default();
        while let Some(next) = self.slot.with_table(|table| self.choice.advance(table, arguments, self.is_phantom)) {
            // This comes first, so that the call can go on past a matcher that fails or panics.
            self.choice.tried = Some(next.rank);
            if self.passes(&next.item.narrowing, live)? {
                self.slot.with_table(|table| self.choice.take(table, &next, self.is_phantom));
            }
        }
        if !self.keeps_values && !self.done.reserved && self.inbox().is_none() {
            // What was copied only to be matched must not outlast the matching.
            self.arguments.iter_mut().flatten().for_each(Value::release);
        }
        Ok(())
    }

    fn counted_answer(&mut self) -> Option<Claim> {
        let counted = &self.checks.claims.counted.as_ref()?.item;
        self.checks.is_expected |= !counted.has_answered.load(Ordering::Relaxed);
        let answer = self.slot.with_table(|table| table.claim_answer_of(counted))?;
        Some(Claim::Counted(Arc::clone(counted), answer))
    }

    /// The newest of the `nth` stubs for this call, and an instance's own before those of `class.every`.
    fn nth_stub(&self) -> Option<Claim> {
        let watched =
            self.checks.watching().filter_map(|watcher| Some(Claim::Watched(watcher.clone(), watcher.stub()?.clone())));
        self.slot.with_table(|table| {
            let numbered = table.numbered.get(&self.number).filter(|_| !self.is_phantom).into_iter().flatten();
            let claims = watched.chain(numbered.map(|stub| Claim::Numbered(self.number, Arc::clone(stub))));
            let claim = claims.max_by_key(|claim| (!claim.stub().inherited, claim.stub().written))?;
            claim.take_nth(table);
            Some(claim)
        })
    }

    pub(crate) fn stub(&self) -> Option<&Arc<Stub>> {
        self.choice.claim.as_ref().map(Claim::stub)
    }

    pub(crate) fn answer(&self) -> Option<&Answer> {
        self.stub().map(|stub| &stub.answer)
    }

    /// Whether a call with no stub may have the obvious answer: `()`, the receiver or a new instance.
    pub(crate) fn may_fall_back(&self) -> bool {
        !self.is_strict || self.is_phantom || self.checks.is_expected
    }

    /// Step 6.
    pub(crate) fn route(&self, fallback: Fallback) -> Verdict<'static, Route> {
        let answer = self.answer();
        let fallback =
            if answer.is_some() || self.is_spared_by_panic(fallback) { fallback } else { self.allowed(fallback) };
        Route::of(answer, fallback).map_or_else(|| self.fail(Problem::NoOriginal), Ok)
    }

    /// Whether a strict double lets it fall back only because a second panic would abort. It has still failed.
    pub(crate) fn is_spared_by_panic(&self, fallback: Fallback) -> bool {
        let is_refused = self.stub().is_none() && self.allowed(fallback) != fallback;
        is_refused && std::thread::panicking() && !self.is_barred(fallback)
    }

    /// What is left of `fallback` to a call that has no stub.
    fn allowed(&self, fallback: Fallback) -> Fallback {
        let suits_strictness = !self.is_strict || (fallback == Fallback::Obvious && self.may_fall_back());
        if suits_strictness && !self.is_barred(fallback) { fallback } else { Fallback::Nothing }
    }

    /// Whether it will fail at its first poll, or would enter the body of a strict spy's function. Nothing but a stub
    /// leads there, not even `lenient`.
    fn is_barred(&self, fallback: Fallback) -> bool {
        let double = &self.slot.double;
        let is_strict_spy = double.info.strict && matches!(double.role, Role::Spy | Role::Unguarded);
        self.checks.refused_by.is_some() || (is_strict_spy && fallback == Fallback::Original)
    }
}
