//! The entry points of [`typed::common_call`](crate::typed::common_call), which take their types from the recorder.
//!
//! They only forward, so that recorders with the same parameters and result share one body.

use super::Recorder;
use crate::typed::common_call::{Argument, Results, common_arities};
use crate::typed::family::Family;
use crate::typed::param::{Live, LiveParam, Target};
use crate::typed::signature::{Out, Sig};

macro_rules! entry_points {
    ($($call:ident $call_or:ident ($($_at:tt $name:ident $fns:ident: $param:ident $given:ident $outer:lifetime $inner:lifetime),*);)*) => {$(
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
    )*};
}

common_arities!(entry_points);
