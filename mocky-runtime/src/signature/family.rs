//! Closures and whole calls for the common signatures, so that the macros need generate neither.

use std::any::Any;
use std::marker::PhantomData;

use super::closures::{
    Answers, AnswersAsync, AnswersOnce, AnswersWith, Predicate, When, predicate, predicate_of, runner,
};
use super::param::{Live, Lively};
use super::{Out, Sig};
use crate::call::Invocation;
use crate::call::default::WriteDefault;
use crate::call::future::Scripted;
use crate::call::route::{Fallback, Route};
use crate::cx::{Cx, Mocked};
use crate::recorder::Recorder;
use crate::store::Lease;
use crate::table::stub::Runner;
use crate::value::Value;

/// A signature whose parameters are [`Lively`] and whose result borrows from none of them.
pub struct Family<Params, Output, This = ()>(PhantomData<(Params, Output, This)>);

/// A sync call of such a signature, waiting for its live arguments.
pub struct Entered<'s, Params, Output>(Invocation<'s>, PhantomData<(Params, Output)>);

impl<N, P, R, Returned: ?Sized, Timing, Lending, This> Recorder<Sig<N, P, Out<R, Returned, Timing, Lending>, This>> {
    #[doc(hidden)]
    #[track_caller]
    #[inline(always)]
    pub fn __enter(&self, arguments: &[Value<'_>]) -> Entered<'_, P, R> {
        Entered(self.__slot.enter(arguments), PhantomData)
    }
}

macro_rules! families {
    ($($run:ident $run_or:ident $pointer:ident $test:ident ($($name:ident: $param:ident $outer:lifetime $inner:lifetime),*);)*) => {$(
        type $pointer<$($param,)* R> =
            for<$($outer, $inner),*> fn(&mut Lease<'_>, &Invocation<'_>, $(Live<$outer, $inner, $param>),*) -> R;
        type $test<$($param),*> = dyn for<$($outer, $inner),*> Fn($(&Live<$outer, $inner, $param>),*) -> bool + Send + Sync;

        impl<$($param: Lively,)* R: 'static, This, F> Answers<F> for Family<($($param,)*), R, This>
        where
            F: for<$($outer, $inner),*> FnMut($(Live<$outer, $inner, $param>),*) -> R + 'static,
        {
            fn runner() -> Runner {
                runner::<$pointer<$($param,)* R>>(|lease, _, $($name),*| lease.get_mut::<F>()($($name),*))
            }
        }

        impl<$($param: Lively,)* R: 'static, This, F> AnswersOnce<F> for Family<($($param,)*), R, This>
        where
            F: for<$($outer, $inner),*> FnOnce($(Live<$outer, $inner, $param>),*) -> R + 'static,
        {
            fn runner() -> Runner {
                runner::<$pointer<$($param,)* R>>(|lease, _, $($name),*| lease.take::<F>()($($name),*))
            }
        }

        impl<$($param: Lively,)* R: 'static, This, F> AnswersWith<F> for Family<($($param,)*), R, This>
        where
            F: for<$($outer, $inner),*> Fn(&mut Cx<'_, Mocked<This>>, $(Live<$outer, $inner, $param>),*) -> R + 'static,
        {
            fn runner() -> Runner {
                runner::<$pointer<$($param,)* R>>(|lease, call, $($name),*| {
                    lease.get::<F>()(&mut Cx::__mocked(call, Some(call.slot())), $($name),*)
                })
            }
        }

        impl<$($param: Lively,)* R: 'static, This, F, Fut> AnswersAsync<F, Fut> for Family<($($param,)*), R, This>
        where
            F: for<$($outer, $inner),*> FnMut($(Live<$outer, $inner, $param>),*) -> Fut + 'static,
            Fut: Future<Output = R> + Send + 'static,
        {
            fn runner() -> Runner {
                runner::<$pointer<$($param,)* Scripted<R>>>(|lease, _, $($name),*| Scripted::new(lease.get_mut::<F>()($($name),*)))
            }
        }

        impl<$($param: Lively,)* R, This, F> When<F> for Family<($($param,)*), R, This>
        where
            F: for<$($outer, $inner),*> Fn($(&Live<$outer, $inner, $param>),*) -> bool + Send + Sync + 'static,
        {
            fn predicate(closure: F) -> Predicate {
                predicate::<$test<$($param),*>>(Box::new(closure))
            }
        }

        impl<$($param: Lively),*> Family<($($param,)*), ()> {
            /// Runs a `when` closure.
            pub fn test<$($outer, $inner),*>(erased: &dyn Any, $($name: &Live<$outer, $inner, $param>),*) -> bool {
                predicate_of::<$test<$($param),*>>(erased).is_some_and(|closure| closure($($name),*))
            }

            /// Runs the chosen closure.
            #[track_caller]
            pub fn answer<$($outer, $inner,)* R: 'static>(call: &Invocation<'_>, $($name: Live<$outer, $inner, $param>),*) -> R {
                let (run, mut lease) = call.closure::<$pointer<$($param,)* R>>();
                run(&mut lease, call, $($name),*)
            }
        }

        #[allow(clippy::too_many_arguments, reason = "one per parameter of the mocked method")]
        impl<$($param: Lively,)* R: 'static> Entered<'_, ($($param,)*), R> {
            /// The rest of a call that has no original.
            #[track_caller]
            pub fn $run<$($outer, $inner),*>(
                mut self,
                $($name: Live<$outer, $inner, $param>,)*
                record: fn(&R) -> Value<'_>,
                default: WriteDefault,
            ) -> R {
                let call = &mut self.0;
                let result = match call.route(&|erased| Family::<($($param,)*), ()>::test(erased, $(&$name),*), Fallback::Nothing) {
                    Route::Value => call.value(default),
                    _ => Family::<($($param,)*), ()>::answer(call, $($name),*),
                };
                if call.is_logged() {
                    call.finish(record(&result));
                }
                result
            }

            /// The rest of a call that has one. `Short` is `R` with any hidden lifetime as the original gives it.
            #[track_caller]
            pub fn $run_or<$($outer, $inner,)* This, Short>(
                mut self,
                this: This,
                $($name: Live<$outer, $inner, $param>,)*
                record: fn(&Short) -> Value<'_>,
                shorten: fn(R) -> Short,
                original: impl FnOnce(This, $(Live<$outer, $inner, $param>),*) -> Short,
            ) -> Short {
                let call = &mut self.0;
                let result = match call.route(&|erased| Family::<($($param,)*), ()>::test(erased, $(&$name),*), Fallback::Original) {
                    Route::Original => original(this, $($name),*),
                    Route::Value => shorten(call.value(crate::call::default::write_nothing)),
                    _ => shorten(Family::<($($param,)*), ()>::answer(call, $($name),*)),
                };
                if call.is_logged() {
                    call.finish(record(&result));
                }
                result
            }
        }
    )*};
}

families! {
    run0 run_or0 Pointer0 Test0 ();
    run1 run_or1 Pointer1 Test1 (a: A 'a 'aa);
    run2 run_or2 Pointer2 Test2 (a: A 'a 'aa, b: B 'b 'bb);
    run3 run_or3 Pointer3 Test3 (a: A 'a 'aa, b: B 'b 'bb, c: C 'c 'cc);
    run4 run_or4 Pointer4 Test4 (a: A 'a 'aa, b: B 'b 'bb, c: C 'c 'cc, d: D 'd 'dd);
    run5 run_or5 Pointer5 Test5 (a: A 'a 'aa, b: B 'b 'bb, c: C 'c 'cc, d: D 'd 'dd, e: E 'e 'ee);
}
