//! Closure impls for the common signatures, so that the macros need not generate them.

use std::any::Any;
use std::marker::PhantomData;

use super::call::TypedCall;
use super::closures::{
    Answers, AnswersAsync, AnswersOnce, AnswersWith, Holds, Predicate, When, predicate, predicate_of, runner,
};
use super::cx::{Cx, Mocked};
use super::future::Scripted;
use super::param::{Live, LiveParam};
use crate::engine::stub::Runner;
use crate::value::store::Lease;

/// A signature whose parameters each have a live type, and whose result borrows from none of them.
pub struct Family<Params, Output, This = ()>(PhantomData<(Params, Output, This)>);

macro_rules! families {
    ($($pointer:ident $test:ident ($($name:ident: $param:ident $outer:lifetime $inner:lifetime),*);)*) => {$(
        type $pointer<$($param,)* R> =
            for<$($outer, $inner),*> fn(&mut Lease<'_>, &TypedCall<'_>, $(Live<$outer, $inner, $param>),*) -> R;
        type $test<$($param),*> = dyn for<$($outer, $inner),*> Fn($(&Live<$outer, $inner, $param>),*) -> bool + Send + Sync;

        impl<$($param: LiveParam,)* R: 'static, This, F> Answers<F> for Family<($($param,)*), R, This>
        where
            F: for<$($outer, $inner),*> FnMut($(Live<$outer, $inner, $param>),*) -> R + 'static,
        {
            fn runner() -> Runner {
                runner::<$pointer<$($param,)* R>>(|lease, _, $($name),*| lease.get_mut::<F>()($($name),*))
            }
        }

        impl<$($param: LiveParam,)* R: 'static, This, F> AnswersOnce<F> for Family<($($param,)*), R, This>
        where
            F: for<$($outer, $inner),*> FnOnce($(Live<$outer, $inner, $param>),*) -> R + 'static,
        {
            fn runner() -> Runner {
                runner::<$pointer<$($param,)* R>>(|lease, _, $($name),*| lease.take::<F>()($($name),*))
            }
        }

        impl<$($param: LiveParam,)* R: 'static, This, F> AnswersWith<F> for Family<($($param,)*), R, This>
        where
            F: for<$($outer, $inner),*> Fn(&mut Cx<'_, Mocked<This>>, $(Live<$outer, $inner, $param>),*) -> R + 'static,
        {
            fn runner() -> Runner {
                runner::<$pointer<$($param,)* R>>(|lease, call, $($name),*| {
                    lease.get::<F>()(&mut Cx::__mocked(call, Some(call.slot())), $($name),*)
                })
            }
        }

        impl<$($param: LiveParam,)* R: 'static, This, F, Fut> AnswersAsync<F, Fut> for Family<($($param,)*), R, This>
        where
            F: for<$($outer, $inner),*> FnMut($(Live<$outer, $inner, $param>),*) -> Fut + 'static,
            Fut: Future<Output = R> + Send + 'static,
        {
            fn runner() -> Runner {
                runner::<$pointer<$($param,)* Scripted<R>>>(|lease, _, $($name),*| Scripted::new(lease.get_mut::<F>()($($name),*)))
            }
        }

        impl<$($param: LiveParam,)* R, This, F> When<F> for Family<($($param,)*), R, This>
        where
            F: for<$($outer, $inner),*> Fn($(&Live<$outer, $inner, $param>),*) -> bool + 'static,
        {
            fn predicate(closure: impl Holds<F>) -> Predicate {
                predicate::<$test<$($param),*>>(Box::new(move |$($name),*| closure.get()($($name),*)))
            }
        }

        impl<$($param: LiveParam),*> Family<($($param,)*), ()> {
            /// Runs a `when` closure.
            pub fn test<$($outer, $inner),*>(erased: &dyn Any, $($name: &Live<$outer, $inner, $param>),*) -> bool {
                predicate_of::<$test<$($param),*>>(erased).is_some_and(|closure| closure($($name),*))
            }

            /// Runs the chosen closure.
            #[track_caller]
            pub fn answer<$($outer, $inner,)* R: 'static>(call: &TypedCall<'_>, $($name: Live<$outer, $inner, $param>),*) -> R {
                call.run::<$pointer<$($param,)* R>, R>(|run, lease| run(lease, call, $($name),*))
            }
        }
    )*};
}

families! {
    Pointer0 Test0 ();
    Pointer1 Test1 (a: A 'a 'aa);
    Pointer2 Test2 (a: A 'a 'aa, b: B 'b 'bb);
    Pointer3 Test3 (a: A 'a 'aa, b: B 'b 'bb, c: C 'c 'cc);
    Pointer4 Test4 (a: A 'a 'aa, b: B 'b 'bb, c: C 'c 'cc, d: D 'd 'dd);
    Pointer5 Test5 (a: A 'a 'aa, b: B 'b 'bb, c: C 'c 'cc, d: D 'd 'dd, e: E 'e 'ee);
}
