//! The entry points of [`common_call`](crate::typed::driver::common_call) and [`common_future`](crate::typed::driver::common_future),
//! which take their types from the recorder.
//!
//! They only forward, so that recorders with the same parameters and result share one body. They are not methods,
//! because looking one up on a recorder takes the compiler longer than all the rest of a mocked method.

use std::future::Pending;
use std::pin::Pin;

use super::Recorder;
use crate::typed::answers::async_closures::Captured;
use crate::typed::answers::family::Family;
use crate::typed::driver::common_call::{
    Argument, Calls0, Calls1, Calls2, Calls3, Calls4, Calls5, Results, common_arities,
};
use crate::typed::signatures::param::{Live, LiveParam, PassedAs, Target};
use crate::typed::signatures::signature::{Async, Blocking, Out, Sig};
use crate::value::probes::carrier::Carrier;

/// A recorder of a common signature.
type Common<N, Params, R, Returned, Timing, This> = Recorder<Sig<N, Params, Out<R, Returned, Timing>, This>>;

/// What `async_trait` makes a method return.
///
/// A method could box the future itself, but the compiler would then walk all that it holds to prove it `Send`, which
/// takes longer than the rest of the method. In a generic function it does that once.
type Boxed<'f, R> = Pin<Box<dyn Future<Output = R> + Send + 'f>>;

macro_rules! entry_points {
    ($([$calls:ident $call:ident $call_or:ident $future:ident $future_or:ident $boxed:ident $boxed_or:ident] ($($_at:tt $name:ident $fns:ident: $param:ident $passed:ident $target:ident $given:ident $outer:lifetime $inner:lifetime),*);)*) => {$(
        /// A sync method.
        #[allow(clippy::too_many_arguments, reason = "two per parameter of the mocked method")]
        #[track_caller]
        #[inline(always)]
        pub fn $call<$($outer, $inner: $outer,)* N, $($param, $passed, $target: ?Sized, $given,)* R: 'static, Returned: ?Sized, This, K>(
            recorder: &Common<N, ($($param,)*), R, Returned, Blocking, This>,
            $($name: $passed, $fns: $given,)*
            results: K,
        ) -> R
        where
            $($param: PassedAs<$outer, $inner, $passed, $target>, $given: Argument<$target>,)*
            K: Results<R, R>,
            (): $calls<$($outer, $inner,)* $($param),*>,
        {
            <() as $calls<$($param),*>>::call::<$($given,)* R, R, K, ()>(&recorder.__slot, $($name, $fns,)* results, None)
        }

        /// A sync method that has an original.
        #[allow(clippy::too_many_arguments, reason = "two per parameter of the mocked method")]
        #[track_caller]
        #[inline(always)]
        pub fn $call_or<
            $($outer, $inner: $outer,)* N, $($param, $passed, $target: ?Sized, $given,)* R: 'static, Returned: ?Sized, This, K, Short, Receiver,
        >(
            recorder: &Common<N, ($($param,)*), R, Returned, Blocking, This>,
            receiver: Receiver,
            $($name: $passed, $fns: $given,)*
            results: K,
            original: fn(Receiver, $($passed),*) -> Short,
        ) -> Short
        where
            $($param: PassedAs<$outer, $inner, $passed, $target>, $given: Argument<$target>,)*
            K: Results<R, Short>,
            (): $calls<$($outer, $inner,)* $($param),*>,
        {
            <() as $calls<$($param),*>>::call(&recorder.__slot, $($name, $fns,)* results, Some((receiver, original)))
        }

        /// An async method.
        #[allow(clippy::too_many_arguments, reason = "one per parameter of the mocked method")]
        #[track_caller]
        #[inline(always)]
        pub fn $future<$($outer, $inner: $outer,)* N, $($param, $given,)* R: 'static, Returned: ?Sized, Threads, This, K, Arguments>(
            recorder: &Common<N, ($($param,)*), R, Returned, Async<Captured, Threads>, This>,
            arguments: Arguments,
            $($fns: $given,)*
            results: K,
        ) -> impl Future<Output = R> + use<$($outer, $inner,)* N, $($param, $given,)* R, Returned, Threads, This, K, Arguments>
        where
            $($param: LiveParam, $given: Argument<Target<$outer, $inner, $param>>,)*
            K: Results<R, R>,
            Arguments: Carrier<Cargo = ($(Live<$outer, $inner, $param>,)*)>,
        {
            let original = None::<((), fn((), $(Live<$outer, $inner, $param>),*) -> Pending<R>)>;
            Family::<($($param,)*), R>::future(&recorder.__slot, arguments, $($fns.functions(),)* results.functions(), original)
        }

        /// An async method that has an original.
        #[allow(clippy::too_many_arguments, reason = "one per parameter of the mocked method")]
        #[track_caller]
        #[inline(always)]
        pub fn $future_or<
            $($outer, $inner: $outer,)* N, $($param, $given,)* R: 'static, Returned: ?Sized, Threads, This, K, Arguments, Receiver, Fut,
        >(
            recorder: &Common<N, ($($param,)*), R, Returned, Async<Captured, Threads>, This>,
            receiver: Receiver,
            arguments: Arguments,
            $($fns: $given,)*
            results: K,
            original: fn(Receiver, $(Live<$outer, $inner, $param>),*) -> Fut,
        ) -> impl Future<Output = Fut::Output>
            + use<$($outer, $inner,)* N, $($param, $given,)* R, Returned, Threads, This, K, Arguments, Receiver, Fut>
        where
            $($param: LiveParam, $given: Argument<Target<$outer, $inner, $param>>,)*
            K: Results<R, Fut::Output>,
            Arguments: Carrier<Cargo = ($(Live<$outer, $inner, $param>,)*)>,
            Fut: Future,
        {
            let original = Some((receiver, original));
            Family::<($($param,)*), R>::future(&recorder.__slot, arguments, $($fns.functions(),)* results.functions(), original)
        }

        /// An async method whose future is boxed.
        #[allow(clippy::too_many_arguments, reason = "one per parameter of the mocked method")]
        #[track_caller]
        #[inline(always)]
        pub fn $boxed<'f, $($outer: 'f, $inner: $outer,)* N, $($param, $given,)* R: 'static, Returned: ?Sized, This, K, Arguments>(
            recorder: &Common<N, ($($param,)*), R, Returned, Async, This>,
            arguments: Arguments,
            $($fns: $given,)*
            results: K,
        ) -> Boxed<'f, R>
        where
            $($param: LiveParam, $given: Argument<Target<$outer, $inner, $param>>,)*
            K: Results<R, R>,
            Arguments: Carrier<Cargo = ($(Live<$outer, $inner, $param>,)*)> + Send + 'f,
        {
            let original = None::<((), fn((), $(Live<$outer, $inner, $param>),*) -> Pending<R>)>;
            Box::pin(Family::<($($param,)*), R>::future(&recorder.__slot, arguments, $($fns.functions(),)* results.functions(), original))
        }

        /// An async method whose future is boxed, and that has an original.
        #[allow(clippy::too_many_arguments, clippy::type_complexity, reason = "one per parameter of the mocked method")]
        #[track_caller]
        #[inline(always)]
        pub fn $boxed_or<
            'f, $($outer: 'f, $inner: $outer,)* N, $($param, $given,)* R: 'static, Returned: ?Sized, This, K, Arguments, Receiver, Short,
        >(
            recorder: &Common<N, ($($param,)*), R, Returned, Async, This>,
            receiver: Receiver,
            arguments: Arguments,
            $($fns: $given,)*
            results: K,
            original: fn(Receiver, $(Live<$outer, $inner, $param>),*) -> Boxed<'f, Short>,
        ) -> Boxed<'f, Short>
        where
            $($param: LiveParam, $given: Argument<Target<$outer, $inner, $param>>,)*
            K: Results<R, Short>,
            Arguments: Carrier<Cargo = ($(Live<$outer, $inner, $param>,)*)> + Send + 'f,
            Receiver: Send + 'f,
            Short: 'f,
        {
            let original = Some((receiver, original));
            Box::pin(Family::<($($param,)*), R>::future(&recorder.__slot, arguments, $($fns.functions(),)* results.functions(), original))
        }
    )*};
}

common_arities!(entry_points);
