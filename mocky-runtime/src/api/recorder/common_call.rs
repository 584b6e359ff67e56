//! What the method of a [common signature](crate::typed::driver::common) calls. Each function takes its types from the
//! recorder, and gives a driver the adapter for them.
//!
//! They are not methods, because looking one up on a recorder takes the compiler longer than the rest of a mocked method.

use std::pin::Pin;

use super::Recorder;
use crate::engine::state::slot::Slot;
use crate::typed::driver::async_call::{AsyncAdapter, begin_async, no_original};
use crate::typed::driver::common::{Parameters, ResultFns, Results, start};
use crate::typed::driver::sync_call::begin;
use crate::typed::driver::typed_call::Unstubbed;
use crate::typed::signatures::signature::{Out, Sig};
use crate::value::probes::carrier::Carrier;

/// A recorder with the parameters `P`, whose stubs give an `R`.
type Common<N, P, R, Returned, Timing, This> = Recorder<Sig<N, P, Out<R, Returned, Timing>, This>>;

/// What `async_trait` makes a method return.
///
/// A method could box the future itself, but the compiler would then walk all that it holds to prove it `Send`, which
/// takes longer than the rest of the method. In a generic function it does that once.
type Boxed<'f, R> = Pin<Box<dyn Future<Output = R> + Send + 'f>>;

/// A sync method.
#[track_caller]
#[inline(always)]
pub fn call<N, P: Parameters<L, Fns>, L, Fns, R: 'static, Returned: ?Sized, Timing, This>(
    recorder: &Common<N, P, R, Returned, Timing, This>,
    arguments: P::Args,
    results: impl Results<R, R>,
) -> R {
    shared_call::<P, L, Fns, R>(&recorder.__slot, arguments, results.functions())
}

/// Recorders with the same parameters and result share this.
#[track_caller]
fn shared_call<P: Parameters<L, Fns>, L, Fns, R: 'static>(
    slot: &Slot,
    arguments: P::Args,
    results: ResultFns<R, R>,
) -> R {
    begin(slot, None, Unstubbed::Fails, &(), arguments, P::argument_adapter()).answer((), P::result_adapter(results))
}

/// A sync method that has an original.
#[track_caller]
pub fn call_or<N, P: Parameters<L, Fns>, L, Fns, R: 'static, Returned: ?Sized, Timing, This, Receiver, Short>(
    recorder: &Common<N, P, R, Returned, Timing, This>,
    arguments: P::Args,
    results: impl Results<R, Short>,
    receiver: Receiver,
    original: P::Original<Receiver, Short>,
) -> Short {
    let call = begin(&recorder.__slot, None, Unstubbed::Original, &(), arguments, P::argument_adapter());
    let adapter = P::result_adapter(results.functions());
    if !call.is_for_original() {
        return call.answer((), adapter);
    }
    let (mut call, arguments) = call.into_original();
    let result = P::run_original((receiver, original), arguments);
    (adapter.finish)(&mut call, &result);
    result
}

/// An async method.
#[track_caller]
#[inline(always)]
pub fn future<N, P, L, Fns, C, Args, R: 'static, Returned: ?Sized, Timing, This, K: Results<R, R>>(
    recorder: &Common<N, P, R, Returned, Timing, This>,
    arguments: C,
    results: K,
) -> impl Future<Output = R> + use<N, P, L, Fns, C, Args, R, Returned, Timing, This, K>
where
    P: Parameters<L, Fns, Args = Args>,
    C: Carrier<Cargo = Args>,
{
    shared_future::<P, L, Fns, C, Args, R>(&recorder.__slot, arguments, results.functions())
}

/// Recorders with the same parameters and result share this.
#[track_caller]
fn shared_future<P: Parameters<L, Fns, Args = Args>, L, Fns, C: Carrier<Cargo = Args>, Args, R: 'static>(
    slot: &Slot,
    arguments: C,
    results: ResultFns<R, R>,
) -> impl Future<Output = R> + use<P, L, Fns, C, Args, R> {
    let adapter = || AsyncAdapter {
        at_once: P::result_adapter(results),
        start: start::<P, L, Fns, C, R, R>,
        original: no_original(),
    };
    begin_async(slot, None, Unstubbed::Fails, &(), arguments, P::argument_adapter()).with((), adapter).run()
}

/// An async method that has an original, which does nothing until it is polled.
#[track_caller]
pub fn future_or<N, P, L, Fns, C, Args, R: 'static, Returned: ?Sized, Timing, This, K, Receiver, Original, Fut>(
    recorder: &Common<N, P, R, Returned, Timing, This>,
    arguments: C,
    results: K,
    receiver: Receiver,
    original: Original,
) -> impl Future<Output = Fut::Output> + use<N, P, L, Fns, C, Args, R, Returned, Timing, This, K, Receiver, Original, Fut>
where
    P: Parameters<L, Fns, Args = Args, Original<Receiver, Fut> = Original>,
    C: Carrier<Cargo = Args>,
    K: Results<R, Fut::Output>,
    Fut: Future,
{
    shared_future_or::<P, L, Fns, C, Args, R, _, _, Fut>(
        &recorder.__slot,
        arguments,
        results.functions(),
        (receiver, original),
    )
}

#[track_caller]
fn shared_future_or<P, L, Fns, C: Carrier<Cargo = Args>, Args, R: 'static, Receiver, Original, Fut: Future>(
    slot: &Slot,
    arguments: C,
    results: ResultFns<R, Fut::Output>,
    original: (Receiver, Original),
) -> impl Future<Output = Fut::Output> + use<P, L, Fns, C, Args, R, Receiver, Original, Fut>
where
    P: Parameters<L, Fns, Args = Args, Original<Receiver, Fut> = Original>,
{
    let adapter = || AsyncAdapter {
        at_once: P::result_adapter(results),
        start: start::<P, L, Fns, C, R, Fut::Output>,
        original: Some(P::run_original::<Receiver, Fut>),
    };
    let call = begin_async(slot, None, Unstubbed::Original, &original, arguments, P::argument_adapter());
    call.with(original, adapter).run()
}

/// An async method whose future is boxed.
#[track_caller]
#[inline(always)]
pub fn boxed<'f, N, P, L: 'f, Fns: 'f, C, Args: 'f, R: 'static, Returned: ?Sized, Timing, This>(
    recorder: &Common<N, P, R, Returned, Timing, This>,
    arguments: C,
    results: impl Results<R, R>,
) -> Boxed<'f, R>
where
    P: Parameters<L, Fns, Args = Args> + 'static,
    C: Carrier<Cargo = Args> + Send + 'f,
{
    Box::pin(shared_future::<P, L, Fns, C, Args, R>(&recorder.__slot, arguments, results.functions()))
}

/// An async method whose future is boxed, and that has an original.
#[track_caller]
pub fn boxed_or<'f, N, P, L: 'f, Fns: 'f, C, Args: 'f, R: 'static, Returned, Timing, This, Receiver, Original, Short>(
    recorder: &Common<N, P, R, Returned, Timing, This>,
    arguments: C,
    results: impl Results<R, Short>,
    receiver: Receiver,
    original: Original,
) -> Boxed<'f, Short>
where
    P: Parameters<L, Fns, Args = Args, Original<Receiver, Boxed<'f, Short>> = Original> + 'static,
    C: Carrier<Cargo = Args> + Send + 'f,
    Returned: ?Sized,
    Receiver: Send + 'f,
    Original: Send + 'f,
    Short: 'f,
{
    let slot = &recorder.__slot;
    Box::pin(shared_future_or::<P, L, Fns, C, Args, R, _, _, Boxed<'f, Short>>(
        slot,
        arguments,
        results.functions(),
        (receiver, original),
    ))
}
