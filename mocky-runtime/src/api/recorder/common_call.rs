//! The entry points of [`typed::common_call`](crate::typed::common_call), which take their types from the recorder.
//!
//! They only forward, so that recorders with the same parameters and result share one body.

use super::Recorder;
use crate::typed::common_call::{Logged, Results, common_arities};
use crate::typed::family::Family;
use crate::typed::param::Live;
use crate::typed::signature::{Out, Sig};
use crate::value::Value;

macro_rules! entry_points {
    ($($call:ident $call_or:ident ($($name:ident: $param:ident $outer:lifetime $inner:lifetime),*);)*) => {$(
        #[allow(clippy::too_many_arguments, reason = "one per parameter of the mocked method")]
        impl<N, $($param: Logged,)* R: 'static, Returned: ?Sized, This> Recorder<Sig<N, ($($param,)*), Out<R, Returned>, This>> {
            #[doc(hidden)]
            #[track_caller]
            #[inline(always)]
            pub fn $call<$($outer, $inner,)* K: Results<R, Short = R>, const GIVEN: usize>(
                &self, given: [Value<'static>; GIVEN], $($name: Live<$outer, $inner, $param>,)* results: K,
            ) -> R {
                Family::<($($param,)*), R>::call(&self.__slot, &given, $($name,)* results.functions())
            }

            #[doc(hidden)]
            #[track_caller]
            #[inline(always)]
            pub fn $call_or<$($outer, $inner,)* Receiver, K: Results<R>, const GIVEN: usize>(
                &self,
                given: [Value<'static>; GIVEN],
                receiver: Receiver,
                $($name: Live<$outer, $inner, $param>,)*
                results: K,
                original: fn(Receiver, $(Live<$outer, $inner, $param>),*) -> K::Short,
            ) -> K::Short {
                Family::<($($param,)*), R>::call_or(&self.__slot, &given, receiver, $($name,)* results.functions(), original)
            }
        }
    )*};
}

common_arities!(entry_points);
