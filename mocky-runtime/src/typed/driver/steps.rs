//! The steps that take a call to its stub. They are the [engine's](crate::engine::call::invocation), and are compiled once.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::adapter::{Arguments, Step};
use super::typed_call::{BoxedCall, Custody, Gates, Timing, TypedCall, Unstubbed};
use crate::engine::call::invocation::Invocation;
use crate::engine::call::route::{Fallback, Route};
use crate::engine::checks::failure::{Problem, Untaken, Verdict};
use crate::engine::history::log::Origin;
use crate::engine::state::slot::Slot;
use crate::engine::stubs::narrowing::LiveCall;
use crate::engine::stubs::stub::Answer;
use crate::report;
use crate::typed::failing::raise::{leave_phantom_call, panic_text};
use crate::typed::failing::unwinding::would_abort;

impl TypedCall {
    /// Starts a call, and records its arguments.
    #[track_caller]
    pub(super) fn begin(
        slot: &Slot,
        origin: Option<Origin>,
        unstubbed: Unstubbed,
        timing: Timing,
        arguments: &dyn Arguments,
    ) -> BoxedCall {
        let mut call = Self::new(slot, origin, unstubbed, timing);
        arguments.record(&mut call, slot);
        call
    }

    /// Takes the call as far as `step`. If the test takes the arguments on the way, it goes on without them.
    #[track_caller]
    pub(super) fn advance(&mut self, step: Step, arguments: &mut dyn Arguments) {
        if matches!(self.custody, Custody::Live) {
            let exposed = self.arrived(arguments.expose());
            let stand_ins = self.stand_ins.clone();
            self.take(
                step,
                LiveCall { arguments: &exposed, predicate: &|closure| arguments.test(closure, &stand_ins) },
            );
            // A call that is left pending lets go of them too.
            let is_due = match step {
                Step::Forward => false,
                Step::Admit | Step::ChooseEarly => self.is_wanted_by_test(),
                Step::Choose => self.is_wanted_by_test() || self.route() == Route::Later,
            };
            if !is_due {
                return;
            }
            let moved = arguments.hand_over(self);
            self.pack(moved);
        }
        self.take(step, LiveCall::FAILING);
    }

    #[track_caller]
    fn take(&mut self, step: Step, live: LiveCall<'_>) {
        match step {
            Step::Admit => self.admit(live),
            Step::Choose => self.choose(live),
            Step::ChooseEarly => self.choose_early(live),
            Step::Forward => self.forward(live),
        }
    }

    #[track_caller]
    fn admit(&mut self, live: LiveCall<'_>) {
        self.invocation.log_deferred();
        self.matching(&mut |call| call.find_checks(live));
        self.matching(&mut Invocation::count);
        self.unpolled = None;
        let is_held = !self.invocation.latches().is_empty();
        if self.is_wanted_by_test() {
            // The test gets the arguments before the gates, so stubs that look at them must do so now.
            if !self.is_intercepted() && (!is_held || self.invocation.needs_live_arguments(Fallback::Nothing)) {
                self.matching(&mut |call| call.choose(live));
            }
            return;
        }
        self.deliver();
        // A closure that was chosen before the first poll cannot fail for want of an answer.
        if is_held || (self.route.is_some() && matches!(self.stub_answer(), Some(Answer::Closure(..)))) {
            self.invocation.mark_judged();
        }
    }

    #[track_caller]
    fn choose(&mut self, live: LiveCall<'_>) {
        self.admit(live);
        if self.is_wanted_by_test() {
            return;
        }
        self.invocation.pass_gates();
        if self.is_intercepted() {
            self.route = Some(Route::Later);
            return self.invocation.mark_judged();
        }
        self.matching(&mut |call| call.choose(live));
        if let Some(Answer::Panics(text)) = self.stub_answer() {
            panic!("{text}");
        }
        self.settle_route();
    }

    /// A stub's answer counts for nothing until the first poll. An original may do its work at once, so it does.
    #[track_caller]
    fn choose_early(&mut self, live: LiveCall<'_>) {
        let is_watched = matches!(self.unstubbed, Unstubbed::OnlyOriginal(_));
        let is_needed = is_watched
            || self.slot().with_table(|table| table.has_inbox())
            || self.invocation.needs_live_arguments(self.fallback());
        if self.route.is_some() || !is_needed {
            return;
        }
        self.invocation.reserve();
        self.matching(&mut |call| call.find_checks(live));
        if self.is_intercepted() {
            self.route = Some(Route::Later);
            return;
        }
        self.matching(&mut |call| call.choose(live));
        if is_watched || matches!(self.invocation.route(self.fallback()), Ok(Route::Original | Route::Obvious) | Err(_))
        {
            self.admit(live);
        }
        self.settle_route();
    }

    #[track_caller]
    fn forward(&mut self, live: LiveCall<'_>) {
        self.invocation.reserve();
        self.matching(&mut |call| call.find_checks(live));
        if self.invocation.inbox().is_none() && !self.invocation.meets_gate() {
            self.matching(&mut |call| call.choose(live));
            self.route = self.invocation.route(Fallback::Original).ok();
        }
    }

    /// Admits, at the first poll, a call whose original has been called.
    pub(super) fn admit_forwarded(&mut self) -> Gates {
        self.admit(LiveCall::PASSING);
        self.invocation.mark_judged();
        self.gates()
    }

    /// Admits a call whose live arguments are gone.
    pub(super) fn admit_detached(&mut self) -> Gates {
        if let Custody::Live = self.custody {
            self.custody = Custody::Dropped;
        }
        self.admit(LiveCall::FAILING);
        self.gates()
    }

    /// Chooses the stub of such a call, which can only take a value.
    pub(super) fn choose_detached(&mut self) {
        self.choose(LiveCall::FAILING);
        if !matches!(self.route(), Route::Value | Route::Later) {
            self.fail(
                "needs its live arguments, which its future does not capture: write the stub before the call, not before \
                 the poll",
            );
        }
    }

    /// Runs a step in which the user's matchers may panic. Nothing is scripted there, so that is a failure.
    #[track_caller]
    fn matching(&mut self, step: &mut dyn FnMut(&mut Invocation) -> Verdict<'static>) {
        loop {
            match catch_unwind(AssertUnwindSafe(|| step(&mut self.invocation))) {
                Ok(Ok(())) => return,
                Ok(Err(failure)) => self.slot().double.complain(&failure),
                Err(payload) => {
                    leave_phantom_call();
                    let failure = self.invocation.failure(Problem::MatcherPanicked(panic_text(&*payload).to_owned()));
                    self.slot().double.remember_call(&report::message(&failure));
                    if !would_abort() {
                        resume_unwind(payload)
                    }
                }
            }
        }
    }

    fn fallback(&self) -> Fallback {
        match self.unstubbed {
            Unstubbed::Fails => Fallback::Nothing,
            Unstubbed::Obvious => Fallback::Obvious,
            Unstubbed::Original | Unstubbed::OnlyOriginal(_) => Fallback::Original,
        }
    }

    /// Works out the route from the chosen stub, and fails if the method cannot take it.
    #[track_caller]
    fn settle_route(&mut self) {
        let route = self.invocation.route(self.fallback()).and_then(|route| match self.invocation.inbox() {
            Some(_) if route.takes_arguments() => {
                self.invocation.failure(Problem::Untaken(Untaken::NeededByAnswer)).into_err()
            }
            _ => Ok(route),
        });
        let route = match route {
            Ok(route) => route,
            Err(failure) => {
                self.slot().double.complain(&failure);
                return self.take_default();
            }
        };
        if self.invocation.is_spared_by_panic(self.fallback()) {
            self.slot().double.complain(&self.invocation.unanswered());
        }
        if let Unstubbed::OnlyOriginal(reason) = self.unstubbed
            && route != Route::Original
        {
            self.fail(&match self.stub_answer() {
                Some(_) => format!("can be recorded but not overridden, because {reason}"),
                None => format!("is strict, and needs `calls_original()`, because {reason}"),
            });
        }
        // The others can still fail, and end soon. So does a closure that is bound to another thread.
        let is_foreign = matches!(self.stub_answer(), Some(Answer::Closure(store, ..)) if store.is_on_other_thread());
        if !matches!(route, Route::Value | Route::Lent | Route::Obvious) && !is_foreign {
            self.invocation.mark_judged();
        }
        self.route = Some(route);
    }
}
