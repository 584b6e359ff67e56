//! A call as generated code drives it: begin, route, get the answer as its type, finish.

use std::any::Any;
use std::borrow::{BorrowMut, Cow};
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::panic::{AssertUnwindSafe, Location, catch_unwind, resume_unwind};
use std::sync::Arc;

use crate::engine::call::invocation::Invocation;
use crate::engine::call::route::{Fallback, Route};
use crate::engine::checks::failure::{Failure, Problem, Verdict};
use crate::engine::history::log::Origin;
use crate::engine::state::slot::Slot;
use crate::engine::stubs::narrowing::LiveCall;
use crate::engine::stubs::stub::{Answer, Stub};
use crate::report;
use crate::typed::failing::raise::{leave_phantom_call, panic_text};
use crate::typed::failing::unwinding::would_abort;
use crate::typed::mock::handle::Unpolled;
use crate::typed::results::default::WriteDefault;
use crate::value::Value;
use crate::value::bookkeeping::{self, Bookkeeping};
use crate::value::erased::fill;
use crate::value::stand_in::opaque::{Made, Opaque};
use crate::value::stand_in::serialized::Serialize;
use crate::value::store::{Lease, Store};

/// An `Invocation` whose failures panic, and whose answers have types.
pub struct TypedCall<'s>(pub(crate) Invocation<'s>, Option<Unpolled>);

impl Slot {
    /// Begins a sync call.
    #[track_caller]
    pub fn begin(&self, origin: Option<Origin>, arguments: &[Value<'_>]) -> TypedCall<'static> {
        let mut call = TypedCall::new(Cow::Owned(self.clone()), origin);
        call.0.log(arguments);
        call
    }

    /// Makes an async call, which counts for nothing until it is admitted.
    #[track_caller]
    pub fn prepare(&self, origin: Option<Origin>, arguments: &[Value<'_>]) -> AsyncCall {
        let mut call = TypedCall::new(Cow::Owned(self.clone()), origin);
        call.0.defer(arguments);
        call.1 = Unpolled::new(&self.double);
        AsyncCall(Box::new(call))
    }
}

/// A call that a future holds.
///
/// The compiler proves a future `Send` by walking every type inside it, and does so anew for each method. A trait
/// object ends that walk.
pub struct AsyncCall(Box<dyn BorrowMut<TypedCall<'static>> + Send + Sync>);

impl AsyncCall {
    /// As [`TypedCall::finish`]. Through `DerefMut`, the argument could not be worked out from the call itself.
    pub fn finish(&mut self, returned: Value<'_>) {
        (**self).finish(returned);
    }
}

impl Deref for AsyncCall {
    type Target = TypedCall<'static>;

    fn deref(&self) -> &Self::Target {
        (*self.0).borrow()
    }
}

impl DerefMut for AsyncCall {
    fn deref_mut(&mut self) -> &mut Self::Target {
        (*self.0).borrow_mut()
    }
}

impl<'s> TypedCall<'s> {
    #[track_caller]
    pub(crate) fn new(slot: Cow<'s, Slot>, origin: Option<Origin>) -> Self {
        Self(Invocation::new(slot, Location::caller(), origin), None)
    }

    /// The recorder that took the call.
    pub fn slot(&self) -> &Slot {
        &self.0.slot
    }

    /// The stand-in for the argument at `position`.
    pub fn stand_in(&self, position: usize) -> Opaque {
        Opaque::argument(self.logged(position))
    }

    /// The same for an argument that may be `Serialize`. If the log has no JSON of it, a stub still gets some.
    pub fn serialized_stand_in(&self, position: usize, serialize: Option<Serialize<'_>>) -> Opaque {
        let stand_in = self.stand_in(position);
        match serialize {
            Some(serialize) if !stand_in.has_json() && self.0.may_run_closure() => stand_in.with_json(serialize),
            _ => stand_in,
        }
    }

    /// The log's value of the argument at `position`.
    pub fn logged(&self, position: usize) -> Value<'static> {
        self.0.arguments().get(position).cloned().unwrap_or_else(Value::skipped)
    }

    /// Begins the call if it was only prepared, and takes it as far as the gates.
    #[track_caller]
    pub fn admit(&mut self, live: LiveCall<'_>) {
        self.0.log_deferred();
        if !self.0.is_counted() {
            self.matching(&mut |call| call.find_checks(live));
            self.matching(&mut Invocation::count);
            // A closure that was chosen before the first poll cannot fail for want of an answer.
            if !self.0.latches().is_empty() || matches!(self.answer(), Some(Answer::Closure(..))) {
                self.0.mark_judged();
            }
        }
        self.1 = None;
    }

    /// Runs a step in which the user's matchers may panic. Nothing is scripted there, so that is a failure.
    #[track_caller]
    pub(crate) fn matching(&mut self, step: &mut dyn FnMut(&mut Invocation<'s>) -> Verdict<'static>) {
        loop {
            match catch_unwind(AssertUnwindSafe(|| step(&mut self.0))) {
                Ok(Ok(())) => return,
                Ok(Err(failure)) => self.slot().double.complain(&failure),
                Err(payload) => {
                    leave_phantom_call();
                    let failure = self.0.failure(Problem::MatcherPanicked(panic_text(&*payload).to_owned()));
                    self.slot().double.remember_call(&report::message(&failure));
                    resume_unwind(payload)
                }
            }
        }
    }

    /// Decides how the call is answered, blocking at any gate that still holds it.
    #[track_caller]
    pub fn route(&mut self, live: LiveCall<'_>, fallback: Fallback) -> Route {
        self.admit(live);
        self.0.pass_gates();
        if !self.0.is_chosen() {
            self.matching(&mut |call| call.choose(live));
        }
        if let Some(Answer::Panics(text)) = self.answer() {
            panic!("{text}");
        }
        self.chosen_route(fallback)
    }

    #[track_caller]
    pub(crate) fn chosen_route(&mut self, fallback: Fallback) -> Route {
        let route = match self.0.route(fallback) {
            Ok(route) => route,
            Err(failure) => self.abandon(&failure),
        };
        // The others can still fail, and end soon. So does a closure that is bound to another thread.
        let is_foreign = || matches!(self.answer(), Some(Answer::Closure(store, ..)) if store.is_on_other_thread());
        if !matches!(route, Route::Value | Route::Lent | Route::Obvious) && !is_foreign() {
            self.0.mark_judged();
        }
        route
    }

    /// Routes a call that can only go to the original, for the reason given.
    #[track_caller]
    pub fn watch_only(&mut self, reason: &str) {
        let route = self.route(LiveCall::PASSING, Fallback::Original);
        self.require_original(route, reason);
    }

    #[track_caller]
    pub(crate) fn require_original(&self, route: Route, reason: &str) {
        match (route, self.answer()) {
            (Route::Original, _) => {}
            (_, Some(_)) => self.fail(&format!("can be recorded but not overridden, because {reason}")),
            (_, None) => self.fail(&format!("is strict, and needs `calls_original()`, because {reason}")),
        }
    }

    #[inline(always)]
    pub(crate) fn answer(&self) -> Option<&Answer> {
        self.0.answer()
    }

    /// Whether a stub gives the result, and not what the method does without one.
    pub fn is_stubbed(&self) -> bool {
        !matches!(self.answer(), None | Some(Answer::Original))
    }

    /// Whether the chosen stub was written through `of`, and so for the method's real type arguments.
    pub fn is_instantiated(&self) -> bool {
        self.0.stub().is_some_and(|stub| stub.narrowing.has_instantiation())
    }

    /// The stubbed value, or else `()`, or else a default where one is allowed.
    #[track_caller]
    pub fn value<R: 'static>(&self, default: WriteDefault) -> R {
        let mut value = None::<R>;
        self.write_value(&mut value, default);
        self.written(value)
    }

    /// Unwraps what a stub wrote for the call.
    #[track_caller]
    pub(crate) fn written<R>(&self, value: Option<R>) -> R {
        match value {
            Some(value) => value,
            None => self.mistyped(),
        }
    }

    #[track_caller]
    pub(crate) fn write_value(&self, out: &mut dyn Any, default: WriteDefault) {
        let Some(stub) = self.0.stub() else { return self.write_unstubbed(out, default) };
        match &stub.answer {
            Answer::Repeated(store, clone) => match &**store {
                Store::Plain(value) => clone(&**value, out),
                store => {
                    let lease = self.lease(stub, store);
                    let _bookkeeping = Bookkeeping::begin();
                    clone(lease.any(), out);
                }
            },
            Answer::Series(series) => {
                let (value, clone) = series.advance();
                let mut lease = self.lease(stub, &value.store);
                if let Some(clone) = clone {
                    let _bookkeeping = Bookkeeping::begin();
                    clone(lease.any(), out);
                } else if !(value.take)(&mut lease, out) {
                    drop(lease);
                    self.abandon(&self.0.failure(Problem::Spent { source: stub.source, is_error: value.is_error }));
                }
            }
            Answer::Value(store, make) => {
                let mut lease = self.lease(stub, store);
                self.slot().answering(&mut || make(&mut lease, out));
            }
            _ => {}
        }
    }

    #[track_caller]
    fn write_unstubbed(&self, out: &mut dyn Any, default: WriteDefault) {
        if out.is::<Option<()>>() && self.0.may_fall_back() {
            return fill(out, ());
        }
        let double = &self.slot().double;
        if double.is_lenient() && default(out) {
            return;
        }
        // Unwinding could poison a lock that the user's `Debug` holds, so a made-up value is the gentler way out.
        if self.0.is_phantom && default(out) {
            return bookkeeping::spoil();
        }
        // Called from a `Drop` during a panic or a thread's exit, any value is better than aborting the process.
        if would_abort() && default(out) {
            return double.complain(&self.0.unanswered());
        }
        self.abandon(&self.0.unanswered())
    }

    /// Runs the chosen closure. `body` is given the function pointer, of type `F`, that calls it.
    #[track_caller]
    pub fn run<F: Copy + 'static, R>(&self, body: impl FnOnce(F, &mut Lease<'_>) -> R) -> R {
        let mut job = TypedJob { body: Some(body), result: None, pointer: PhantomData };
        self.run_erased(&mut job);
        match job.result {
            Some(result) => result,
            None => self.mistyped(),
        }
    }

    #[track_caller]
    fn run_erased(&self, job: &mut dyn Job) {
        if let Some(stub @ Stub { answer: Answer::Closure(store, runner, _), .. }) = self.0.stub().map(Arc::as_ref) {
            let mut lease = self.lease(stub, store);
            self.0.note_run();
            self.slot().answering(&mut || job.run(*runner, &mut lease));
        }
    }

    #[track_caller]
    fn lease<'l>(&self, stub: &Stub, store: &'l Store) -> Lease<'l> {
        match store.lease() {
            Ok(lease) => lease,
            Err(denied) => self.abandon(&self.0.failure(Problem::Denied(stub.source, denied))),
        }
    }

    /// The value made for an [`Opaque`] result.
    #[track_caller]
    pub fn made<T>(&self, made: Made<T>, recipe: &Opaque) -> T {
        match made.finish(recipe) {
            Ok(value) => value,
            Err(why) => self.fail(&why),
        }
    }

    /// Unwraps what shortens a stub's `'static` value to the lifetimes of the signature.
    #[track_caller]
    pub fn shortened<F>(&self, conversion: Option<F>) -> F {
        match conversion {
            Some(conversion) => conversion,
            None => self.fail(
                "cannot be answered with a `'static` value, because its result is invariant over a lifetime: use `answers_with`",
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
        self.abandon(&self.0.failure(Problem::Signature(reason.to_owned())))
    }

    #[track_caller]
    fn abandon(&self, failure: &Failure<'_>) -> ! {
        leave_phantom_call();
        self.slot().double.abandon_call(&report::message(failure))
    }

    /// Whether the log wants the result. If not, `finish` takes `Value::Withheld`.
    pub fn wants_result(&self) -> bool {
        self.0.keeps_values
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
        self.0.finish(Ok(&returned));
    }
}

/// The run of a stored closure, without its types. A `dyn FnMut` would add two functions for each signature.
trait Job {
    fn run(&mut self, runner: &dyn Any, lease: &mut Lease<'_>);
}

struct TypedJob<F, Body, R> {
    body: Option<Body>,
    result: Option<R>,
    pointer: PhantomData<F>,
}

impl<F: Copy + 'static, Body: FnOnce(F, &mut Lease<'_>) -> R, R> Job for TypedJob<F, Body, R> {
    fn run(&mut self, runner: &dyn Any, lease: &mut Lease<'_>) {
        let Some(&pointer) = runner.downcast_ref() else { return };
        let Some(body) = self.body.take() else { return };
        self.result = Some(body(pointer, lease));
    }
}
