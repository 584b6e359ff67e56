//! The driver of every async call.
//!
//! Most methods are `begin_async(..).with(self, || AsyncAdapter { .. }).run()`. The arguments are recorded at the call,
//! and all else happens when the future is polled. Three things can come sooner:
//!
//! - An original that is not an `async fn` may work before it returns its future, so it is called at once if
//!   [`forwards`](AsyncCall::forwards) says that it is to answer.
//! - A future that cannot hold the arguments has its stub chosen at the call. See [`detached`](super::detached).
//! - A spied `async fn` that goes on into its own body takes the steps of `run` itself, up to the answer.

use std::any::Any;
use std::future::Pending;

use super::adapter::{ArgumentAdapter, ConvertValue, ResultAdapter};
use super::typed_call::{BoxedCall, Gates, Step, Timing, TypedCall, Unstubbed};
use crate::engine::call::route::Route;
use crate::engine::history::log::Origin;
use crate::engine::state::slot::Slot;
use crate::value::probes::carrier::Carrier;

/// A call that counts for nothing until it is admitted. `C` carries `Args` to the poll.
pub struct AsyncCall<This, C, Args> {
    pub(super) call: BoxedCall,
    pub(super) arguments: C,
    pub(super) adapter: ArgumentAdapter<This, Args>,
}

/// Records the arguments of a call whose future has yet to be polled.
#[track_caller]
pub fn begin_async<This, C: Carrier<Cargo = Args>, Args>(
    slot: &Slot,
    origin: Option<Origin>,
    unstubbed: Unstubbed,
    _: &This,
    mut arguments: C,
    adapter: ArgumentAdapter<This, Args>,
) -> AsyncCall<This, C, Args> {
    let mut call = TypedCall::new(slot, origin, unstubbed, Timing::Async).boxed();
    let live = call.arrived(arguments.peek_mut());
    (adapter.record)(&mut call, slot, live);
    AsyncCall { call, arguments, adapter }
}

/// How to get an async method's result.
pub struct AsyncAdapter<This, C, Args, R, Started, Original> {
    /// From the answers that have it at once.
    pub at_once: ResultAdapter<This, Args, R>,
    /// Hands the arguments to an `answers_async` closure, and awaits its future. It gives the call back.
    pub start: fn(BoxedCall, C, ConvertValue<R>) -> Started,
    /// Calls the provided, wrapped or spied code.
    pub original: Option<fn(This, Args) -> Original>,
}

/// The `original` of a method that has none.
#[allow(clippy::type_complexity, reason = "it is the type of that field")]
pub fn no_original<This, Args, R>() -> Option<fn(This, Args) -> Pending<R>> {
    None
}

/// The `start` of a method that takes no `answers_async` closure.
pub fn no_start<C, R>(call: BoxedCall, _: C, _: ConvertValue<R>) -> Pending<(BoxedCall, R)> {
    call.mistyped()
}

impl<This, C: Carrier<Cargo = Args>, Args> AsyncCall<This, C, Args> {
    #[track_caller]
    pub(super) fn advance(&mut self, step: Step, this: &This) {
        let arguments = self.call.arrived(self.arguments.peek_mut());
        self.adapter.advance(&mut self.call, step, this, arguments);
    }

    /// Logs and counts the call. The future is ready once no gate holds it.
    pub fn admit(&mut self, this: &This) -> Gates {
        self.advance(Step::Admit, this);
        self.call.gates()
    }

    /// Chooses the stub of a call that is past the gates, and says whether the original is to answer.
    pub fn chooses_original(&mut self, this: &This) -> bool {
        self.advance(Step::Choose, this);
        self.call.is_for_original()
    }

    /// Whether to call the original now. If a gate will hold the call, the original waits for that too.
    #[track_caller]
    pub fn forwards(&mut self, this: &This) -> bool {
        self.advance(Step::Forward, this);
        self.call.is_for_original()
    }

    /// Gives the arguments back for the original, and the call to [`follow`] its future with.
    pub fn into_original(self) -> (BoxedCall, Args) {
        let arguments = self.call.arrived(self.arguments.unload());
        (self.call, arguments)
    }

    /// Adds the receiver, and the rest of the adapter.
    pub fn with<M, R, Started, Original>(self, this: This, make_adapter: M) -> Runnable<This, C, Args, M>
    where
        M: FnOnce() -> AsyncAdapter<This, C, Args, R, Started, Original>,
    {
        Runnable { call: self, this, make_adapter }
    }
}

/// A call with all that its future needs.
pub struct Runnable<This, C, Args, M> {
    call: AsyncCall<This, C, Args>,
    this: This,
    make_adapter: M,
}

/// A closure that makes an [`AsyncAdapter`].
///
/// A future outlives only what each of its type parameters does. But in `fn get<T>(&self) -> BoxFuture<'_, T>` it has
/// to outlive a borrow that `T` may not. A closure that captures nothing outlives all, so it stands for those types.
pub trait MakeAdapter {
    /// The adapter's `R`.
    type Output;
    /// Its `Started`.
    type Started;
    /// Its `Original`.
    type Original;
}

impl<M, This, C, Args, R, Started, Original> MakeAdapter for M
where
    M: FnOnce() -> AsyncAdapter<This, C, Args, R, Started, Original>,
{
    type Output = R;
    type Started = Started;
    type Original = Original;
}

type OutputOf<M> = <M as MakeAdapter>::Output;
type AdapterOf<M, This, C, Args> =
    AsyncAdapter<This, C, Args, OutputOf<M>, <M as MakeAdapter>::Started, <M as MakeAdapter>::Original>;

/// The half of [`MakeAdapter`] that a future's type must not depend on: to prove a future `Send`, the compiler works
/// out the types in it with each lifetime made distinct, and these parameters would then no longer match.
pub trait MakeAdapterFor<This, C, Args>:
    MakeAdapter<Started: Future<Output = (BoxedCall, OutputOf<Self>)>, Original: Future<Output = OutputOf<Self>>>
{
    /// Calls the closure.
    fn make(self) -> AdapterOf<Self, This, C, Args>;
}

impl<M, This, C, Args, R, Started, Original> MakeAdapterFor<This, C, Args> for M
where
    M: FnOnce() -> AsyncAdapter<This, C, Args, R, Started, Original>,
    Started: Future<Output = (BoxedCall, R)>,
    Original: Future<Output = R>,
{
    fn make(self) -> AsyncAdapter<This, C, Args, R, Started, Original> {
        self()
    }
}

impl<This, C: Carrier<Cargo = Args>, Args, M: MakeAdapterFor<This, C, Args>> Runnable<This, C, Args, M> {
    /// Logs the call, counts it, waits while a gate holds it, chooses its stub, gets the result and logs that.
    pub async fn run(self) -> OutputOf<M> {
        let Self { call: mut begun, this, make_adapter } = self;
        begun.admit(&this).await;
        begun.advance(Step::Choose, &this);

        // The arguments need not be `Send`, so none is unloaded across an `await`.
        let AsyncCall { mut call, arguments, .. } = begun;
        let AsyncAdapter { at_once, start, original } = make_adapter.make();
        let result = match call.route() {
            Route::Value | Route::Closure | Route::Contextual | Route::Lent | Route::Obvious => {
                let arguments = call.arrived(arguments.unload());
                return at_once.answer(&mut call, this, arguments);
            }
            Route::Original => {
                let Some(original) = original else { call.mistyped() };
                let future = original(this, call.arrived(arguments.unload()));
                future.await
            }
            Route::Async => {
                let result;
                (call, result) = start(call, arguments, at_once.value).await;
                result
            }
            Route::Later => {
                drop(arguments);
                let mut value: Box<dyn Any> = call.later_value().await;
                (at_once.value)(&call, Some(&mut *value))
            }
        };
        (at_once.finish)(&mut call, &result);
        result
    }
}

/// Awaits the future of an original that was called before the first poll, and gives its output to `finish`.
pub async fn follow<Original, Finish>(mut call: BoxedCall, future: Original, finish: Finish) -> Original::Output
where
    Original: Future,
    Finish: FnOnce(&mut TypedCall, &Original::Output),
{
    call.admit_forwarded().await;
    let result = future.await;
    finish(&mut call, &result);
    result
}
