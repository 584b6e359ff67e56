//! The steps of a call that do not depend on its types. They are the engine's, with each failure turned into a panic.

use std::any::Any;
use std::borrow::BorrowMut;
use std::ops::{Deref, DerefMut};
use std::panic::{AssertUnwindSafe, Location, catch_unwind, resume_unwind};
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};

use crate::engine::call::invocation::Invocation;
use crate::engine::call::route::{Fallback, Route};
use crate::engine::checks::failure::{Failure, Problem, Verdict};
use crate::engine::history::log::Origin;
use crate::engine::state::slot::Slot;
use crate::engine::stubs::narrowing::LiveCall;
use crate::engine::stubs::stub::Answer;
use crate::engine::time::latch::Latch;
use crate::report;
use crate::typed::answers::scripted::Scripted;
use crate::typed::failing::raise::{abandon, calls_failed_on_thread, leave_phantom_call, panic_text, print_unraised};
use crate::typed::failing::unwinding::would_abort;
use crate::typed::mock::handle::Unpolled;
use crate::value::Value;
use crate::value::stand_in::opaque::Opaque;
use crate::value::stand_in::serialized::Serialize;

/// One call, from its start until its result is logged.
pub struct TypedCall {
    pub(crate) invocation: Invocation,
    timing: Timing,
    unstubbed: Unstubbed,
    /// `None` until its stub is chosen.
    route: Option<Route>,
    /// What closures are given for each argument that a test cannot name, at its position.
    stand_ins: Vec<Opaque>,
    relays_failures: bool,
    /// It has failed where a panic would abort the process, and now needs any value to return.
    pub(super) takes_default: bool,
    unpolled: Option<Unpolled>,
}

/// When a call is logged: at once, or at its future's first poll.
#[derive(Clone, Copy)]
pub(super) enum Timing {
    Sync,
    Async,
}

/// What a method does when no stub applies.
#[derive(Clone, Copy)]
pub enum Unstubbed {
    /// It fails, unless it returns `()` or the mock is lenient.
    Fails,
    /// It returns the receiver or a new instance.
    Obvious,
    /// It runs a spied body, a wrapped object or a provided method.
    Original,
    /// It does that, and no stub can answer it either, for this reason.
    OnlyOriginal(&'static str),
}

/// How far to take a call while its stubs can see the live arguments.
#[derive(Clone, Copy)]
pub(super) enum Step {
    /// As far as the gates.
    Admit,
    /// Through the gates, blocking at any that still holds it, to its stub.
    Choose,
    /// To its stub before the first poll, if that may need the live arguments.
    ChooseEarly,
    /// To its stub before the first poll, unless a gate will hold it.
    Forward,
}

/// A failure on its way from an adapter to [`TypedCall::relaying_failures`].
struct Relayed(String);

impl TypedCall {
    #[track_caller]
    pub(super) fn new(slot: &Slot, origin: Option<Origin>, unstubbed: Unstubbed, timing: Timing) -> Self {
        Self {
            invocation: Invocation::new(slot.clone(), Location::caller(), origin),
            timing,
            unstubbed,
            route: None,
            stand_ins: Vec::new(),
            relays_failures: false,
            takes_default: false,
            unpolled: None,
        }
    }

    /// The recorder that took the call.
    pub fn slot(&self) -> &Slot {
        &self.invocation.slot
    }

    /// Takes the arguments as the log's values.
    pub fn record(&mut self, arguments: &[Value<'_>]) {
        match self.timing {
            Timing::Sync => self.invocation.log(arguments),
            Timing::Async => {
                self.invocation.defer(arguments);
                self.unpolled = Unpolled::new(&self.slot().double);
            }
        }
    }

    /// The log's value of the argument at `position`.
    pub fn logged(&self, position: usize) -> Value<'static> {
        self.invocation.arguments().get(position).cloned().unwrap_or_else(Value::skipped)
    }

    /// Makes the stand-in for an argument. If that is `Serialize` and the log has no JSON of it, a stub still gets some.
    pub fn add_stand_in(&mut self, position: usize, serialize: Option<Serialize<'_>>) {
        let stand_in = Opaque::argument(self.logged(position));
        self.stand_ins.resize_with(position, Opaque::default);
        self.stand_ins.push(match serialize {
            Some(serialize) if !stand_in.has_json() && self.invocation.may_run_closure() => {
                stand_in.with_json(serialize)
            }
            _ => stand_in,
        });
    }

    /// The stand-in for the argument at `position`.
    pub fn stand_in(&self, position: usize) -> &Opaque {
        &self.stand_ins[position]
    }

    /// See [`ArgumentAdapter`](super::adapter::ArgumentAdapter) for `exposed` and `test`.
    #[track_caller]
    pub(super) fn advance(
        &mut self,
        step: Step,
        exposed: &[Option<&dyn Any>],
        test: &dyn Fn(&dyn Any, &[Opaque]) -> bool,
    ) {
        let stand_ins = self.stand_ins.clone();
        let live = LiveCall { arguments: exposed, predicate: &|closure| test(closure, &stand_ins) };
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
        if !self.invocation.is_counted() {
            self.matching(&mut |call| call.find_checks(live));
            self.matching(&mut Invocation::count);
            // A closure that was chosen before the first poll cannot fail for want of an answer.
            if !self.invocation.latches().is_empty() || matches!(self.answer(), Some(Answer::Closure(..))) {
                self.invocation.mark_judged();
            }
        }
        self.unpolled = None;
    }

    #[track_caller]
    fn choose(&mut self, live: LiveCall<'_>) {
        self.admit(live);
        self.invocation.pass_gates();
        self.matching(&mut |call| call.choose(live));
        if let Some(Answer::Panics(text)) = self.answer() {
            panic!("{text}");
        }
        self.settle_route();
    }

    /// A stub's answer counts for nothing until the first poll. An original may do its work at once, so it does.
    #[track_caller]
    fn choose_early(&mut self, live: LiveCall<'_>) {
        let is_watched = matches!(self.unstubbed, Unstubbed::OnlyOriginal(_));
        if self.route.is_some() || !(is_watched || self.invocation.needs_live_arguments(self.fallback())) {
            return;
        }
        self.invocation.reserve();
        self.matching(&mut |call| call.find_checks(live));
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
        if !self.invocation.meets_gate() {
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
        self.admit(LiveCall::FAILING);
        self.gates()
    }

    /// Chooses the stub of such a call, which can only take a value. It gives the future of one that comes later.
    pub(super) fn choose_detached(&mut self) -> Option<Scripted<'static, Box<dyn Any>>> {
        self.choose(LiveCall::FAILING);
        match self.route() {
            Route::Value => None,
            Route::Later => Some(self.later_value()),
            Route::Closure | Route::Contextual | Route::Async | Route::Lent | Route::Original | Route::Obvious => self
                .fail(
                    "needs its live arguments, which its future does not capture: write the stub before the call, not \
                     before the poll",
                ),
        }
    }

    /// The future of [`Route::Later`]. Its output is an `Option` of the stub's type.
    pub(super) fn later_value(&self) -> Scripted<'static, Box<dyn Any>> {
        Scripted::pending()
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
        let route = match self.invocation.route(self.fallback()) {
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
            self.fail(&match self.answer() {
                Some(_) => format!("can be recorded but not overridden, because {reason}"),
                None => format!("is strict, and needs `calls_original()`, because {reason}"),
            });
        }
        // The others can still fail, and end soon. So does a closure that is bound to another thread.
        let is_foreign = matches!(self.answer(), Some(Answer::Closure(store, ..)) if store.is_on_other_thread());
        if !matches!(route, Route::Value | Route::Lent | Route::Obvious) && !is_foreign {
            self.invocation.mark_judged();
        }
        self.route = Some(route);
    }

    fn take_default(&mut self) {
        self.takes_default = true;
        self.route = Some(Route::Value);
    }

    /// How the call is answered. One that has yet to choose needs no live arguments, and so takes a value.
    pub(super) fn route(&self) -> Route {
        self.route.unwrap_or(Route::Value)
    }

    pub(super) fn is_for_original(&self) -> bool {
        self.route() == Route::Original
    }

    /// Ready once no gate holds the call.
    pub fn gates(&self) -> Gates {
        Gates(self.invocation.latches().to_vec())
    }

    pub(crate) fn answer(&self) -> Option<&Answer> {
        self.invocation.answer()
    }

    /// Whether a stub gives the result, and not what the method does without one.
    pub fn is_stubbed(&self) -> bool {
        !matches!(self.answer(), None | Some(Answer::Original))
    }

    /// Whether the chosen stub was written through `of`, and so for the method's real type arguments.
    pub fn is_instantiated(&self) -> bool {
        self.invocation.stub().is_some_and(|stub| stub.narrowing.has_instantiation())
    }

    /// Moves out what erased code has written, or what only one step of the call takes.
    pub(crate) fn taken<T>(&self, value: &mut Option<T>) -> T {
        match value.take() {
            Some(value) => value,
            None => self.mistyped(),
        }
    }

    /// Unwraps what a carrier gave.
    #[track_caller]
    pub fn arrived<T>(&self, cargo: Option<T>) -> T {
        match cargo {
            Some(value) => value,
            None => self.fail(
                "was polled on another thread than it was called on, with a value that is not known to be `Send`: \
                 await it where it is called, or add `Send` and `Sync` bounds to its parameters",
            ),
        }
    }

    /// Fails a call whose stub does not fit the branch it reached.
    #[track_caller]
    pub fn mistyped(&self) -> ! {
        self.fail("has a stub whose answer this signature cannot return")
    }

    /// Fails a call that its signature does not let go on.
    #[track_caller]
    pub fn fail(&self, reason: &str) -> ! {
        self.abandon(&self.invocation.failure(Problem::Signature(reason.to_owned())))
    }

    #[track_caller]
    pub(super) fn abandon(&self, failure: &Failure<'_>) -> ! {
        leave_phantom_call();
        let message = report::message(failure);
        self.slot().double.remember_call(&message);
        if self.relays_failures { resume_unwind(Box::new(Relayed(message))) } else { abandon(&message) }
    }

    /// Runs an adapter's functions, and raises here what fails in them.
    ///
    /// A panic should point at the line of the call, and `#[track_caller]` does not reach through a function pointer.
    /// Where a panic would abort the process, the ledger has the failure, and `work` runs again for a default.
    #[track_caller]
    pub(super) fn relaying_failures(&mut self, work: &mut dyn FnMut(&Self)) {
        let failures_before = calls_failed_on_thread();
        self.relays_failures = true;
        let ending = catch_unwind(AssertUnwindSafe(|| work(self)));
        self.relays_failures = false;
        match ending.map_err(|payload| payload.downcast::<Relayed>()) {
            Ok(()) => {}
            Err(panic) if !self.takes_default && calls_failed_on_thread() > failures_before && would_abort() => {
                panic.iter().for_each(|failure| print_unraised(&failure.0));
                self.take_default();
                self.relaying_failures(work);
            }
            Err(Ok(failure)) => abandon(&failure.0),
            Err(Err(panic)) => resume_unwind(panic),
        }
    }

    /// Whether the log wants the result. If not, `finish` takes `Value::Withheld`.
    pub fn wants_result(&self) -> bool {
        self.invocation.keeps_values
    }

    /// Logs the result.
    pub fn finish(&mut self, mut returned: Value<'_>) {
        // Generic code cannot copy a result of a type parameter, but a `returns` stub still holds the very value.
        if let Value::Snapshot(kept) = &returned
            && let Some(Answer::Repeated(store, clone)) = self.answer()
            && kept.is_unownable()
        {
            returned = kept.completed(Arc::clone(store), *clone, None).into();
        }
        self.invocation.finish(Ok(&returned));
    }

    pub(super) fn boxed(self) -> BoxedCall {
        BoxedCall(Box::new(self))
    }
}

/// A call that a future holds.
///
/// The compiler proves a future `Send` by walking every type inside it, and does so anew for each method. A trait
/// object ends that walk.
pub struct BoxedCall(Box<dyn BorrowMut<TypedCall> + Send + Sync>);

impl BoxedCall {
    /// As [`TypedCall::finish`]. Through `DerefMut`, the argument could not be worked out from the call itself.
    pub fn finish(&mut self, returned: Value<'_>) {
        (**self).finish(returned);
    }
}

impl Deref for BoxedCall {
    type Target = TypedCall;

    fn deref(&self) -> &TypedCall {
        (*self.0).borrow()
    }
}

impl DerefMut for BoxedCall {
    fn deref_mut(&mut self) -> &mut TypedCall {
        (*self.0).borrow_mut()
    }
}

/// Ready once all its gates are open.
pub struct Gates(Vec<Arc<Latch>>);

impl Future for Gates {
    type Output = ();

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<()> {
        if self.0.iter().all(|latch| latch.poll_open(cx.waker())) { Poll::Ready(()) } else { Poll::Pending }
    }
}
