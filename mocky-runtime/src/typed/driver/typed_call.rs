//! One call, as the drivers and the generated code hold it. Its failures are panics.

use std::borrow::BorrowMut;
use std::ops::{Deref, DerefMut};
use std::panic::{AssertUnwindSafe, Location, catch_unwind, resume_unwind};
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};

use crate::engine::call::invocation::Invocation;
use crate::engine::call::route::Route;
use crate::engine::checks::failure::{Failure, Problem};
use crate::engine::history::log::Origin;
use crate::engine::state::slot::Slot;
use crate::engine::stubs::inbox::ReplyCell;
use crate::engine::stubs::stub::Answer;
use crate::engine::time::latch::Latch;
use crate::report;
use crate::typed::failing::raise::{abandon, calls_failed_on_thread, leave_phantom_call, print_unraised};
use crate::typed::failing::unwinding::would_abort;
use crate::typed::mock::handle::Unpolled;
use crate::value::Value;
use crate::value::probes::carrier::Carrier;
use crate::value::stand_in::opaque::Opaque;
use crate::value::stand_in::serialized::Serialize;
use crate::value::store::Store;
use crate::value::stubbed::supply::Supplied;

/// One call, from its start until its result is logged.
pub struct TypedCall {
    pub(crate) invocation: Invocation,
    timing: Timing,
    pub(super) unstubbed: Unstubbed,
    /// `None` until its stub is chosen.
    pub(super) route: Option<Route>,
    /// What closures are given for each argument that a test cannot name, at its position.
    pub(super) stand_ins: Vec<Opaque>,
    pub(super) custody: Custody,
    /// The future of an answer has made this value.
    pub(super) supplied: Option<Supplied>,
    relays_failures: bool,
    /// It has failed where a panic would abort the process, and now needs any value to return.
    pub(super) takes_default: bool,
    pub(super) unpolled: Option<Unpolled>,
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

/// How far a call's arguments have got on their way to the test.
pub(super) enum Custody {
    /// The method still has them.
    Live,
    /// They wait for the call to be admitted.
    Packed(Store),
    /// The test has them, and this is where its reply comes.
    Intercepted(Arc<ReplyCell>),
    /// The test has them.
    Captured,
    /// The future never had them, or the call is left pending.
    Dropped,
}

/// A failure on its way from an adapter to [`TypedCall::relaying_failures`].
struct Relayed(String);

impl TypedCall {
    #[track_caller]
    #[allow(clippy::new_ret_no_self, reason = "it is always boxed")]
    pub(super) fn new(slot: &Slot, origin: Option<Origin>, unstubbed: Unstubbed, timing: Timing) -> BoxedCall {
        BoxedCall(Box::new(Self {
            invocation: Invocation::new(slot.clone(), Location::caller(), origin),
            timing,
            unstubbed,
            route: None,
            stand_ins: Vec::new(),
            custody: Custody::Live,
            supplied: None,
            relays_failures: false,
            takes_default: false,
            unpolled: None,
        }))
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

    /// Makes `value` the one that the call gives.
    pub(super) fn supply(&mut self, value: Supplied) {
        self.supplied = Some(value);
        self.route = Some(Route::Value);
    }

    pub(super) fn take_default(&mut self) {
        self.takes_default = true;
        self.route = Some(Route::Value);
    }

    /// How the call is answered. One that has yet to choose needs no live arguments, and so takes a value.
    pub(super) fn route(&self) -> Route {
        self.route.unwrap_or(Route::Value)
    }

    /// Whether the provided, wrapped or spied code is to answer.
    pub(crate) fn is_for_original(&self) -> bool {
        self.route() == Route::Original
    }

    /// Ready once no gate holds the call.
    pub fn gates(&self) -> Gates {
        Gates(self.invocation.latches().to_vec())
    }

    pub(crate) fn stub_answer(&self) -> Option<&Answer> {
        self.invocation.answer()
    }

    /// Whether a stub gives the result, and not what the method does without one.
    pub fn is_stubbed(&self) -> bool {
        !matches!(self.stub_answer(), None | Some(Answer::Original))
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

    /// Takes the arguments out of their carrier.
    #[allow(clippy::mem_replace_option_with_none)]
    pub(crate) fn unloaded<C: Carrier>(&self, carrier: &mut Option<C>) -> C::Cargo {
        // Each helper that this could call would be one more function to compile for each signature.
        match std::mem::replace(carrier, None) {
            Some(carrier) => match carrier.unload() {
                Some(arguments) => arguments,
                None => self.moved_away(),
            },
            None => self.mistyped(),
        }
    }

    /// Unwraps what a carrier gave.
    #[track_caller]
    pub fn arrived<T>(&self, cargo: Option<T>) -> T {
        match cargo {
            Some(value) => value,
            None => self.moved_away(),
        }
    }

    #[track_caller]
    fn moved_away(&self) -> ! {
        self.fail(
            "was polled on another thread than it was called on, with a value that is not known to be `Send`: \
             await it where it is called, or add `Send` and `Sync` bounds to its parameters",
        )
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
        self.invocation.keeps_values && !matches!(self.stub_answer(), Some(Answer::Mock(_)))
    }

    /// Logs the result.
    pub fn finish(&mut self, mut returned: Value<'_>) {
        // Generic code cannot copy a result of a type parameter, but a `returns` stub still holds the very value.
        if let Value::Snapshot(kept) = &returned
            && let Some(Answer::Repeated(store, clone)) = self.stub_answer()
            && kept.is_unownable()
        {
            returned = kept.completed(Arc::clone(store), *clone, None).into();
        }
        if let Some(Answer::Mock(mock)) = self.stub_answer() {
            returned = Value::unseen(mock.name);
        }
        self.invocation.finish(Ok(&returned));
    }
}

/// A call, as a method holds it. A spied one has room for this in its frame even while no spy is installed.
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
