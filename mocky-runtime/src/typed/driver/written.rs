//! The adapter that the macros write for a method, as closures.
//!
//! `This` is the receiver, or `()` where nothing needs it. `Args` is the tuple of arguments, `C` carries that into a
//! future, and `R` is the result. The adapter comes in two halves, because a future may have to outlive `R`.
//!
//! ```text
//! begin(slot, origin, unstubbed, &self, (key,), ArgumentAdapter { .. }).answer(self, ResultAdapter { .. })
//! begin_async(slot, origin, unstubbed, &self, Free((key,)), ArgumentAdapter { .. }).with(self, || AsyncAdapter { .. }).run()
//! ```

use std::any::Any;
use std::future::Pending;

use super::adapter::{Answers, Arguments, AsyncMethod, AsyncTypes, Exposed, Finish, Source, Step};
use super::async_call::run;
use super::sync_call::begin_sync;
use super::typed_call::{BoxedCall, Gates, Timing, TypedCall, Unstubbed};
use crate::engine::history::log::Origin;
use crate::engine::state::slot::Slot;
use crate::engine::stubs::inbox::Moved;
use crate::value::probes::carrier::{Carrier, Free, peek};
use crate::value::stand_in::opaque::Opaque;
use crate::value::store::Lease;

/// How to record, match and hand over a method's arguments. The fields are the methods of `Arguments`.
#[allow(missing_docs)]
pub struct ArgumentAdapter<This, Args> {
    pub record: fn(&mut TypedCall, &Slot, &Args),
    pub expose: Option<fn(&Args) -> Exposed<'_>>,
    pub test: fn(&dyn Any, &[Opaque], &This, &Args) -> bool,
    pub hand_over: Option<fn(&TypedCall, Args) -> Moved>,
}

/// How to get a method's result from each `Source`, and how to record it.
#[allow(missing_docs)]
pub struct ResultAdapter<This, Args, R> {
    pub value: fn(&TypedCall) -> R,
    pub closure: Closure<Args, R>,
    /// It is `None` where `closure` serves, since the `Cx` does not need the receiver.
    pub contextual: Option<Contextual<This, Args, R>>,
    pub lent: Option<fn(&TypedCall, This) -> R>,
    pub obvious: Option<fn(&TypedCall, This) -> R>,
    pub finish: Finish<R>,
}

pub(super) type Closure<Args, R> = fn(&TypedCall, &mut Lease<'_>, Args) -> R;
pub(super) type Contextual<This, Args, R> = fn(&TypedCall, &mut Lease<'_>, This, Args) -> R;

impl<This, Args, R> ResultAdapter<This, Args, R> {
    /// For a method that only its original can answer.
    pub fn only_finishing(finish: Finish<R>) -> Self {
        let closure: Closure<Args, R> = |call, _, _| call.mistyped();
        Self { value: |call| call.mistyped(), closure, contextual: None, lent: None, obvious: None, finish }
    }
}

/// How to get an async method's result. The last two fields are the methods of `AsyncMethod`.
#[allow(missing_docs)]
pub struct AsyncAdapter<This, C, Args, R, Started, Original> {
    pub at_once: ResultAdapter<This, Args, R>,
    pub start: fn(BoxedCall, C) -> Started,
    pub original: Option<fn(This, Args) -> Original>,
}

/// The `original` of a method that has none.
#[allow(clippy::type_complexity, reason = "it is the type of that field")]
pub fn no_original<This, Args, R>() -> Option<fn(This, Args) -> Pending<R>> {
    None
}

/// The `start` of a method that takes no `answers_async` closure.
pub fn no_start<C, R>(call: BoxedCall, _: C) -> Pending<(BoxedCall, R)> {
    call.mistyped()
}

/// The arguments, until something takes them.
pub(super) struct Held<This, C, Args> {
    pub(super) carrier: Option<C>,
    pub(super) adapter: ArgumentAdapter<This, Args>,
}

impl<This, C: Carrier<Cargo = Args>, Args> Held<This, C, Args> {
    #[inline(always)]
    pub(super) fn take(&mut self, call: &TypedCall) -> Args {
        call.unloaded(&mut self.carrier)
    }
}

impl<This, C: Carrier<Cargo = Args>, Args> Arguments for (&This, &mut Held<This, C, Args>) {
    fn record(&self, call: &mut TypedCall, slot: &Slot) {
        let Some(arguments) = peek(&self.1.carrier) else { call.mistyped() };
        (self.1.adapter.record)(call, slot, arguments);
    }

    fn expose(&self) -> Option<Exposed<'_>> {
        match (peek(&self.1.carrier), self.1.adapter.expose) {
            (None, _) => None,
            (Some(_), None) => Some(Vec::new()),
            (Some(arguments), Some(expose)) => Some(expose(arguments)),
        }
    }

    fn test(&self, closure: &dyn Any, stand_ins: &[Opaque]) -> bool {
        matches!(peek(&self.1.carrier), Some(arguments) if (self.1.adapter.test)(closure, stand_ins, self.0, arguments))
    }

    fn hand_over(&mut self, call: &TypedCall) -> Moved {
        let arguments = self.1.take(call);
        match self.1.adapter.hand_over {
            Some(hand_over) => hand_over(call, arguments),
            None => Vec::new(),
        }
    }
}

/// A call on its way to its result. What the answer does not take drops with this, as at the end of a real method.
pub(super) struct Answering<This, C, Args, R> {
    pub(super) adapter: ResultAdapter<This, Args, R>,
    pub(super) arguments: Held<This, C, Args>,
    pub(super) this: Option<This>,
    pub(super) result: Option<R>,
}

impl<This, C: Carrier<Cargo = Args>, Args, R> Answers for Answering<This, C, Args, R> {
    fn answer(&mut self, call: &TypedCall, source: Source<'_, '_>) {
        let Self { adapter, arguments, this, .. } = self;
        self.result = Some(match (source, adapter.contextual, adapter.lent, adapter.obvious) {
            (Source::Value, ..) => (adapter.value)(call),
            (Source::Closure(lease), ..) | (Source::Contextual(lease), None, ..) => {
                (adapter.closure)(call, lease, arguments.take(call))
            }
            (Source::Contextual(lease), Some(run), ..) => run(call, lease, call.taken(this), arguments.take(call)),
            (Source::Lent, _, Some(give), _) | (Source::Obvious, _, _, Some(give)) => give(call, call.taken(this)),
            (Source::Lent | Source::Obvious, ..) => call.mistyped(),
        });
    }
}

impl<This, C: Carrier<Cargo = Args>, Args, R> Answering<This, C, Args, R> {
    #[track_caller]
    fn finish(mut self, call: &mut TypedCall) -> R {
        call.answer(&mut self);
        let Some(result) = self.result else { call.mistyped() };
        (self.adapter.finish)(call, &result);
        result
    }
}

/// A call that has begun, and its arguments.
pub struct Begun<This, C, Args> {
    pub(super) call: BoxedCall,
    pub(super) arguments: Held<This, C, Args>,
}

/// Takes a sync call as far as the choice of its stub.
#[track_caller]
pub fn begin<This, Args>(
    slot: &Slot,
    origin: Option<Origin>,
    unstubbed: Unstubbed,
    this: &This,
    arguments: Args,
    adapter: ArgumentAdapter<This, Args>,
) -> Begun<This, Free<Args>, Args> {
    let mut arguments = Held { carrier: Some(Free(arguments)), adapter };
    Begun { call: begin_sync(slot, origin, unstubbed, &mut (this, &mut arguments)), arguments }
}

/// Records the arguments of an async call, which counts for nothing until it is admitted.
#[track_caller]
pub fn begin_async<This, C: Carrier<Cargo = Args>, Args>(
    slot: &Slot,
    origin: Option<Origin>,
    unstubbed: Unstubbed,
    this: &This,
    arguments: C,
    adapter: ArgumentAdapter<This, Args>,
) -> Begun<This, C, Args> {
    let mut arguments = Held { carrier: Some(arguments), adapter };
    Begun { call: TypedCall::begin(slot, origin, unstubbed, Timing::Async, &(this, &mut arguments)), arguments }
}

impl<This, C: Carrier<Cargo = Args>, Args> Begun<This, C, Args> {
    /// Whether the provided, wrapped or spied code is to answer.
    pub fn is_for_original(&self) -> bool {
        self.call.is_for_original()
    }

    /// Gives the arguments back for that code, and the call to finish after it.
    pub fn into_original(mut self) -> (BoxedCall, Args) {
        let arguments = self.arguments.take(&self.call);
        (self.call, arguments)
    }

    /// Gets the result of a sync call in any other way, and logs it.
    #[track_caller]
    pub fn answer<R>(mut self, this: This, adapter: ResultAdapter<This, Args, R>) -> R {
        Answering { adapter, arguments: self.arguments, this: Some(this), result: None }.finish(&mut self.call)
    }

    /// Takes the call as far as `step`, and says whether the original is to answer.
    #[track_caller]
    pub fn advance(&mut self, step: Step, this: &This) -> bool {
        self.call.advance(step, &mut (this, &mut self.arguments));
        self.is_for_original()
    }

    /// Logs and counts an async call. The future is ready once no gate holds it.
    pub fn admit(&mut self, this: &This) -> Gates {
        self.advance(Step::Admit, this);
        self.call.gates()
    }

    /// Adds the receiver of an async call, and the rest of its adapter.
    pub fn with<M, R, Started, Original>(self, this: This, make_adapter: M) -> Runnable<Written<This, C, Args, M>>
    where
        M: FnOnce() -> AsyncAdapter<This, C, Args, R, Started, Original>,
    {
        Runnable(self.call, Written { arguments: self.arguments, this, make_adapter })
    }
}

/// A call with all that its future needs.
pub struct Runnable<Method>(BoxedCall, Method);

impl<Method: AsyncMethod> Runnable<Method> {
    /// That future. This is a step of its own, since a future's type would have each type parameter of [`Begun::with`].
    pub fn run(self) -> impl Future<Output = Method::Output> {
        run(self.0, self.1)
    }
}

/// An async method whose adapter is written out.
///
/// A future outlives only what each of its type parameters does. But in `fn get<T>(&self) -> BoxFuture<'_, T>` it has
/// to outlive a borrow that `T` may not. A closure that captures nothing outlives all, so `M` stands for the types of
/// the [`AsyncAdapter`] that it makes.
pub struct Written<This, C, Args, M> {
    arguments: Held<This, C, Args>,
    this: This,
    make_adapter: M,
}

impl<This, C, Args, R, Started, Original> AsyncTypes for AsyncAdapter<This, C, Args, R, Started, Original> {
    type Output = R;
    type Started = Started;
    type Original = Original;
}

impl<This, C, Args, M: FnOnce() -> Adapter, Adapter: AsyncTypes> AsyncTypes for Written<This, C, Args, M> {
    type Output = Adapter::Output;
    type Started = Adapter::Started;
    type Original = Adapter::Original;
}

impl<This, C: Carrier<Cargo = Args>, Args, M, R, Started, Original> AsyncMethod for Written<This, C, Args, M>
where
    M: FnOnce() -> AsyncAdapter<This, C, Args, R, Started, Original>,
    Started: Future<Output = (BoxedCall, R)>,
    Original: Future<Output = R>,
{
    fn advance(&mut self, call: &mut TypedCall, step: Step) {
        call.advance(step, &mut (&self.this, &mut self.arguments));
    }

    fn answer(self, call: &mut TypedCall) -> R {
        let adapter = (self.make_adapter)().at_once;
        Answering { adapter, arguments: self.arguments, this: Some(self.this), result: None }.finish(call)
    }

    fn start(mut self, call: BoxedCall) -> (Started, Finish<R>) {
        let adapter = (self.make_adapter)();
        let carrier = call.taken(&mut self.arguments.carrier);
        ((adapter.start)(call, carrier), adapter.at_once.finish)
    }

    fn original(mut self, call: &TypedCall) -> (Original, Finish<R>) {
        let adapter = (self.make_adapter)();
        let Some(original) = adapter.original else { call.mistyped() };
        (original(self.this, self.arguments.take(call)), adapter.at_once.finish)
    }
}
