//! The entry points of [`common_call`](crate::typed::common_call) and [`common_future`](crate::typed::common_future),
//! which take their types from the recorder.
//!
//! They only forward, so that recorders with the same parameters and result share one body.

use std::future::Pending;

use super::Recorder;
use crate::typed::async_closures::Held;
use crate::typed::common_call::{Argument, Results, common_arities};
use crate::typed::family::Family;
use crate::typed::param::{Live, LiveParam, Target};
use crate::typed::signature::{Awaited, Out, Sig};
use crate::value::carrier::Carrier;

macro_rules! entry_points {
    ($([$call:ident $call_or:ident $future:ident $future_or:ident] ($($_at:tt $name:ident $fns:ident: $param:ident $given:ident $outer:lifetime $inner:lifetime),*);)*) => {$(
        #[allow(clippy::too_many_arguments, reason = "two per parameter of the mocked method")]
        impl<N, $($param: LiveParam,)* R: 'static, Returned: ?Sized, This> Recorder<Sig<N, ($($param,)*), Out<R, Returned>, This>> {
            #[doc(hidden)]
            #[track_caller]
            #[inline(always)]
            pub fn $call<$($outer, $inner,)* $($given: Argument<Target<$outer, $inner, $param>>,)* K: Results<R, Short = R>>(
                &self, $($name: Live<$outer, $inner, $param>, $fns: $given,)* results: K,
            ) -> R {
                Family::<($($param,)*), R>::call::<(), R>(&self.__slot, $($name, $fns.functions(),)* results.functions(), None)
            }

            #[doc(hidden)]
            #[track_caller]
            #[inline(always)]
            pub fn $call_or<$($outer, $inner,)* $($given: Argument<Target<$outer, $inner, $param>>,)* Receiver, K: Results<R>>(
                &self,
                receiver: Receiver,
                $($name: Live<$outer, $inner, $param>, $fns: $given,)*
                results: K,
                original: fn(Receiver, $(Live<$outer, $inner, $param>),*) -> K::Short,
            ) -> K::Short {
                let original = Some((receiver, original));
                Family::<($($param,)*), R>::call(&self.__slot, $($name, $fns.functions(),)* results.functions(), original)
            }
        }

        #[allow(clippy::too_many_arguments, reason = "one per parameter of the mocked method")]
        impl<N, $($param: LiveParam,)* R: 'static, Returned: ?Sized, Threads, This>
            Recorder<Sig<N, ($($param,)*), Out<R, Returned, Awaited<Held, Threads>>, This>>
        {
            #[doc(hidden)]
            #[track_caller]
            #[inline(always)]
            pub fn $future<$($outer, $inner: $outer,)* Arguments, $($given: Argument<Target<$outer, $inner, $param>>,)* K: Results<R, Short = R>>(
                &self, arguments: Arguments, $($fns: $given,)* results: K,
            ) -> impl Future<Output = R> + use<$($outer, $inner,)* N, $($param,)* R, Returned, Threads, This, Arguments, $($given,)* K>
            where
                Arguments: Carrier<Cargo = ($(Live<$outer, $inner, $param>,)*)>,
            {
                let original = None::<((), fn((), $(Live<$outer, $inner, $param>),*) -> Pending<R>)>;
                Family::<($($param,)*), R>::future(&self.__slot, arguments, $($fns.functions(),)* results.functions(), original)
            }

            #[doc(hidden)]
            #[track_caller]
            #[inline(always)]
            pub fn $future_or<$($outer, $inner: $outer,)* Arguments, $($given: Argument<Target<$outer, $inner, $param>>,)* Receiver, K, Fut>(
                &self,
                receiver: Receiver,
                arguments: Arguments,
                $($fns: $given,)*
                results: K,
                original: fn(Receiver, $(Live<$outer, $inner, $param>),*) -> Fut,
            ) -> impl Future<Output = K::Short>
                + use<$($outer, $inner,)* N, $($param,)* R, Returned, Threads, This, Arguments, $($given,)* Receiver, K, Fut>
            where
                Arguments: Carrier<Cargo = ($(Live<$outer, $inner, $param>,)*)>,
                K: Results<R>,
                Fut: Future<Output = K::Short>,
            {
                let original = Some((receiver, original));
                Family::<($($param,)*), R>::future(&self.__slot, arguments, $($fns.functions(),)* results.functions(), original)
            }
        }
    )*};
}

common_arities!(entry_points);
