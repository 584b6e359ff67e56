//! A call as generated code drives it: begin, route, get the answer as its type, finish.

use std::any::Any;
use std::borrow::Cow;
use std::panic::Location;
use std::sync::Arc;

use super::default::{Need, WriteDefault};
use crate::engine::failure::{Failure, Problem};
use crate::engine::invocation::{Fallback, Invocation, Route};
use crate::engine::log::Origin;
use crate::engine::narrowing::RunPredicate;
use crate::engine::slot::Slot;
use crate::engine::stub::{Answer, Stub};
use crate::report;
use crate::value::Value;
use crate::value::erased::fill;
use crate::value::mute::Muted;
use crate::value::opaque::{Made, Opaque};
use crate::value::store::{Lease, Store};

/// An [`Invocation`] whose failures panic, and whose answers have types.
pub struct TypedCall<'s>(pub(crate) Invocation<'s>);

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
    pub fn prepare(&self, origin: Option<Origin>, arguments: &[Value<'_>]) -> TypedCall<'static> {
        let mut call = TypedCall::new(Cow::Owned(self.clone()), origin);
        call.0.defer(arguments);
        call
    }
}

impl<'s> TypedCall<'s> {
    #[track_caller]
    pub(crate) fn new(slot: Cow<'s, Slot>, origin: Option<Origin>) -> Self {
        Self(Invocation::new(slot, Location::caller(), origin))
    }

    /// The recorder that took the call.
    pub fn slot(&self) -> &Slot {
        &self.0.slot
    }

    /// The stand-in for the argument at `position`.
    pub fn stand_in(&self, position: usize) -> Opaque {
        Opaque::argument(self.0.arguments().get(position).cloned().unwrap_or_else(Value::skipped))
    }

    /// Begins the call if it was only prepared, and takes it as far as the gates.
    #[track_caller]
    pub fn admit(&mut self, run: RunPredicate<'_>) {
        while let Err(failure) = self.0.count(run) {
            self.slot().double.complain(&failure);
        }
    }

    #[track_caller]
    pub(crate) fn choose(&mut self, run: RunPredicate<'_>) {
        while let Err(failure) = self.0.choose(run) {
            self.slot().double.complain(&failure);
        }
    }

    /// Decides how the call is answered, blocking at any gate that still holds it.
    #[track_caller]
    pub fn route(&mut self, run: RunPredicate<'_>, fallback: Fallback) -> Route {
        self.admit(run);
        self.0.pass_gates();
        self.choose(run);
        self.chosen_route(fallback)
    }

    #[track_caller]
    pub(crate) fn chosen_route(&self, fallback: Fallback) -> Route {
        if let Some(Answer::Panics(text)) = self.answer() {
            panic!("{text}");
        }
        match self.0.route(fallback) {
            Ok(route) => route,
            Err(failure) => self.abandon(&failure),
        }
    }

    /// Routes a call that can only go to the original, for the reason given.
    #[track_caller]
    pub fn watch_only(&mut self, reason: &str) {
        let route = self.route(&|_| true, Fallback::Original);
        self.require_original(route, reason);
    }

    #[track_caller]
    pub(crate) fn require_original(&self, route: Route, reason: &str) {
        if !matches!(route, Route::Original) {
            self.fail(&format!("can be recorded but not overridden, because {reason}"));
        }
    }

    pub(crate) fn answer(&self) -> Option<&Answer> {
        self.0.stub.as_ref().map(|stub| &stub.answer)
    }

    /// Whether the chosen stub was written through `of`, and so for the method's real type arguments.
    pub fn is_instantiated(&self) -> bool {
        self.0.stub.as_ref().is_some_and(|stub| stub.narrowing.has_instantiation())
    }

    /// The stubbed value, or else `()`, or else a default where one is allowed.
    #[track_caller]
    pub fn value<R: 'static>(&self, default: WriteDefault) -> R {
        let mut value = None::<R>;
        self.write_value(&mut value, default);
        match value {
            Some(value) => value,
            None => self.mistyped(),
        }
    }

    #[track_caller]
    fn write_value(&self, out: &mut dyn Any, default: WriteDefault) {
        let Some(stub) = &self.0.stub else { return self.write_unstubbed(out, default) };
        match &stub.answer {
            Answer::Repeated(store, clone) => {
                let lease = self.lease(stub, store);
                let _muted = Muted::begin();
                clone(lease.any(), out);
            }
            Answer::Value(store, make) => make(&mut self.lease(stub, store), out),
            _ => {}
        }
    }

    #[track_caller]
    fn write_unstubbed(&self, out: &mut dyn Any, default: WriteDefault) {
        if out.is::<Option<()>>() {
            return fill(out, ());
        }
        let double = &self.slot().double;
        if double.is_lenient() && default(Need::Default, out) {
            return;
        }
        // Called from a `Drop` during a panic, any value is better than aborting the process.
        if std::thread::panicking() && default(Need::Anything, out) {
            return double.complain(&self.0.unanswered());
        }
        self.abandon(&self.0.unanswered())
    }

    /// The chosen closure and the function pointer, of type `F`, that runs it.
    #[track_caller]
    pub fn closure<F: Copy + 'static>(&self) -> (F, Lease<'_>) {
        let (runner, lease) = self.erased_closure();
        match runner.downcast_ref() {
            Some(runner) => (*runner, lease),
            None => self.mistyped(),
        }
    }

    #[track_caller]
    fn erased_closure(&self) -> (&dyn Any, Lease<'_>) {
        match self.0.stub.as_deref() {
            Some(stub @ Stub { answer: Answer::Closure(store, runner, _), .. }) => (&**runner, self.lease(stub, store)),
            _ => self.mistyped(),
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
        self.slot().double.abandon_call(&report::message(failure))
    }

    /// Logs the result.
    pub fn finish(&mut self, returned: Value<'_>) {
        let returned = match (&returned, self.answer()) {
            // Generic code cannot copy a result of a type parameter, but a `returns` stub still holds the very value.
            (Value::Kept(kept), Some(Answer::Repeated(store, clone))) if kept.is_unownable() => {
                kept.completed(Arc::clone(store), *clone).into()
            }
            _ => returned,
        };
        self.0.finish(Ok(&returned));
    }
}
