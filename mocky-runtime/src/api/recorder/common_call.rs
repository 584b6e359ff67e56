//! What the method of a [common signature](crate::typed::driver::common) calls. Each function takes its types from the
//! recorder, and gives a driver the adapter for them.
//!
//! They are not methods, because looking one up on a recorder takes the compiler longer than the rest of a mocked method.

use std::future::Pending;
use std::pin::Pin;

use super::Recorder;
use crate::engine::state::slot::Slot;
use crate::typed::driver::async_call::run;
use crate::typed::driver::common::{Derived, Method, Parameters, answer, begin, begin_async, start};
use crate::typed::driver::typed_call::{TypedCall, Unstubbed};
use crate::typed::results::lending::NoLoan;
use crate::typed::signatures::functions::{ResultFns, Results};
use crate::typed::signatures::signature::{Out, Sig};
use crate::value::probes::carrier::{Carrier, Free};

/// A recorder with the parameters `P`, whose stubs give an `R`.
type Common<N, P, R, Returned, Timing, Objects, This> =
    Recorder<Sig<N, P, Out<R, Returned, Timing, NoLoan, Objects>, This>>;

/// What `async_trait` makes a method return.
///
/// A method could box the future itself, but the compiler would then walk all that it holds to prove it `Send`, which
/// takes longer than the rest of the method. In a generic function it does that once.
type Boxed<'f, R> = Pin<Box<dyn Future<Output = R> + Send + 'f>>;

/// A sync method.
#[track_caller]
#[inline(always)]
pub fn call<N, P: Parameters<L, Fns>, L, Fns, R: 'static, Returned: ?Sized, Timing, Objects, This>(
    recorder: &Common<N, P, R, Returned, Timing, Objects, This>,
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
    let mut arguments = Derived::new(Free(arguments));
    let arguments = P::erased(&mut arguments);
    answer(&mut begin(slot, Unstubbed::Fails, arguments), arguments, results)
}

/// A sync method that has an original.
#[track_caller]
pub fn call_or<
    N,
    P: Parameters<L, Fns>,
    L,
    Fns,
    R: 'static,
    Returned: ?Sized,
    Timing,
    Objects,
    This,
    Receiver,
    Short,
>(
    recorder: &Common<N, P, R, Returned, Timing, Objects, This>,
    arguments: P::Args,
    results: impl Results<R, Short>,
    receiver: Receiver,
    original: P::Original<Receiver, Short>,
) -> Short {
    let results = results.functions();
    let mut arguments = Derived::new(Free(arguments));
    let mut call = begin(&recorder.__slot, Unstubbed::Original, P::erased(&mut arguments));
    if !call.is_for_original() {
        return answer(&mut call, P::erased(&mut arguments), results);
    }
    let result = P::run_original((receiver, original), arguments.take(&call));
    (results.finish)(&mut call, &result);
    result
}

/// An async method.
#[track_caller]
#[inline(always)]
pub fn future<N, P, L, Fns, C, Args, R: 'static, Returned: ?Sized, Timing, Objects, This, K: Results<R, R>>(
    recorder: &Common<N, P, R, Returned, Timing, Objects, This>,
    arguments: C,
    results: K,
) -> impl Future<Output = R> + use<N, P, L, Fns, C, Args, R, Returned, Timing, Objects, This, K>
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
    let mut arguments = Derived::new(arguments);
    let call = begin_async(slot, Unstubbed::Fails, P::erased(&mut arguments));
    run(call, Method::<_, _, _, _, _, Pending<R>> { arguments, results, start, original: (), run_original: None })
}

/// An async method that has an original, which does nothing until it is polled.
#[track_caller]
pub fn future_or<
    N,
    P,
    L,
    Fns,
    C,
    Args,
    R: 'static,
    Returned: ?Sized,
    Timing,
    Objects,
    This,
    K,
    Receiver,
    Original,
    Fut,
>(
    recorder: &Common<N, P, R, Returned, Timing, Objects, This>,
    arguments: C,
    results: K,
    receiver: Receiver,
    original: Original,
) -> impl Future<Output = Fut::Output>
+ use<N, P, L, Fns, C, Args, R, Returned, Timing, Objects, This, K, Receiver, Original, Fut>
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
    let mut arguments = Derived::new(arguments);
    let call = begin_async(slot, Unstubbed::Original, P::erased(&mut arguments));
    let run_original = |call: &TypedCall, original, mut arguments: Derived<P, L, Fns, C>| {
        P::run_original::<Receiver, Fut>(original, arguments.take(call))
    };
    run(call, Method { arguments, results, start, original, run_original: Some(run_original) })
}

/// An async method whose future is boxed.
#[track_caller]
#[inline(always)]
pub fn boxed<'f, N, P, L: 'f, Fns: 'f, C, Args: 'f, R: 'static, Returned: ?Sized, Timing, Objects, This>(
    recorder: &Common<N, P, R, Returned, Timing, Objects, This>,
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
pub fn boxed_or<
    'f,
    N,
    P,
    L: 'f,
    Fns: 'f,
    C,
    Args: 'f,
    R: 'static,
    Returned,
    Timing,
    Objects,
    This,
    Receiver,
    Original,
    Short,
>(
    recorder: &Common<N, P, R, Returned, Timing, Objects, This>,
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
