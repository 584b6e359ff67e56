//! Closure impls for the common signatures, so that the macros need not generate them.

use std::any::Any;
use std::convert::identity;
use std::marker::PhantomData;
use std::rc::Rc;

use super::async_closures::{Captured, Detached, Outlive, Polls, Starts};
use super::closure_inference::InfersClosure;
use super::closures::{
    Answers, AnswersAsync, AnswersAsyncLocal, AnswersOnce, AnswersWith, InferredPredicate, Predicate, StoredPredicate,
    When, predicate,
};
use super::cx::{Cx, Mocked};
use super::scripted::Scripted;
use crate::engine::stubs::stub::Runner;
use crate::typed::driver::typed_call::TypedCall;
use crate::typed::mock::handle::Twin;
use crate::typed::signatures::param::{Live, LiveParam};
use crate::value::erased::fill;
use crate::value::store::Lease;

/// A signature whose parameters each have a live type, and whose result borrows from none of them.
pub struct Family<Params, Output, This = ()>(PhantomData<(Params, Output, This)>);

macro_rules! families {
    ($($pointer:ident $start:ident $test:ident ($($name:ident: $param:ident $outer:lifetime $inner:lifetime),*);)*) => {$(
        /// It fills an `Option` of the result, so that signatures which differ only there share the code that calls it.
        type $pointer<$($param),*> =
            for<$($outer, $inner),*> fn(&mut Lease<'_>, &TypedCall, &mut dyn Any, $(Live<$outer, $inner, $param>),*);
        type $start<$($param,)* R> = for<'f, $($outer, $inner),*>
            fn(&mut Lease<'_>, Outlive<'f, ($(&$outer &$inner (),)*)>, $(Live<$outer, $inner, $param>),*) -> Scripted<'f, R>;
        type $test<$($param),*> = dyn for<$($outer, $inner),*> Fn($(&Live<$outer, $inner, $param>),*) -> bool + Send + Sync;

        impl<$($param: LiveParam,)* R: 'static, This, F> Answers<F> for Family<($($param,)*), R, This>
        where
            F: for<$($outer, $inner),*> FnMut($(Live<$outer, $inner, $param>),*) -> R + 'static,
        {
            const RUNNER: Runner = {
                // A closure would need a second function to become a pointer, and this is the commonest answer.
                #[allow(clippy::too_many_arguments, reason = "one shape for every arity")]
                fn run<$($param: LiveParam,)* R: 'static, F>(
                    lease: &mut Lease<'_>, call: &TypedCall, out: &mut dyn Any, $($name: Live<'_, '_, $param>),*
                ) where
                    F: for<$($outer, $inner),*> FnMut($(Live<$outer, $inner, $param>),*) -> R + 'static,
                {
                    // `Lease::get_mut` would be one more function to compile for each closure.
                    let Some(closure) = lease.any_mut().downcast_mut::<F>() else { call.mistyped() };
                    fill(out, closure($($name),*));
                }
                &identity::<$pointer<$($param),*>>(run::<$($param,)* R, F>)
            };
        }

        impl<$($param: LiveParam,)* R: 'static, This, F> AnswersOnce<F> for Family<($($param,)*), R, This>
        where
            F: for<$($outer, $inner),*> FnOnce($(Live<$outer, $inner, $param>),*) -> R + 'static,
        {
            const RUNNER: Runner =
                &identity::<$pointer<$($param),*>>(|lease, _, out, $($name),*| fill(out, lease.take::<F>()($($name),*)));
        }

        impl<$($param: LiveParam,)* R: 'static, This, F> AnswersWith<F> for Family<($($param,)*), R, This>
        where
            F: for<$($outer, $inner),*> Fn(&mut Cx<'_, Mocked<This>>, $(Live<$outer, $inner, $param>),*) -> R + 'static,
        {
            const RUNNER: Runner = &identity::<$pointer<$($param),*>>(|lease, call, out, $($name),*| {
                fill(out, lease.get::<F>()(&mut Cx::__mocked(call, &Twin::default()), $($name),*));
            });
        }

        impl<$($param: LiveParam,)* R: 'static, This, F, Fut, Threads> AnswersAsync<F, Fut, Detached, Threads> for Family<($($param,)*), R, This>
        where
            F: for<$($outer, $inner),*> FnMut($(Live<$outer, $inner, $param>),*) -> Fut + 'static,
            Fut: Future<Output = R> + 'static,
            Threads: Polls<Fut>,
        {
            const RUNNER: Runner = &identity::<$pointer<$($param),*>>(|lease, _, out, $($name),*| {
                fill::<Scripted<'static, R>>(out, Threads::erase(lease.get_mut::<F>()($($name),*)));
            });
        }

        impl<$($param: LiveParam,)* R: 'static, This, F, Inferred, Threads> AnswersAsync<F, Inferred, Captured, Threads> for Family<($($param,)*), R, This>
        where
            F: for<$($outer, $inner),*> Starts<($(Live<$outer, $inner, $param>,)*), R, Threads>,
            ($($param,)*): InfersClosure<F, Inferred, R>,
        {
            const RUNNER: Runner =
                &identity::<$start<$($param,)* R>>(|lease, _, $($name),*| lease.get_mut::<F>().start(($($name,)*)));
        }

        impl<$($param: LiveParam,)* R: 'static, This, F> AnswersAsyncLocal<F> for Family<($($param,)*), R, This>
        where
            F: for<$($outer, $inner),*> AsyncFn($(Live<$outer, $inner, $param>),*) -> R + 'static,
        {
            const RUNNER: Runner = &identity::<$start<$($param,)* R>>(|lease, _, $($name),*| {
                let closure = Rc::<F>::clone(lease.get());
                Scripted::local(async move { closure($($name),*).await })
            });
        }

        impl<$($param: LiveParam,)* R, This, F> When<F> for Family<($($param,)*), R, This>
        where
            F: for<$($outer, $inner),*> Fn($(&Live<$outer, $inner, $param>),*) -> bool + 'static,
        {
            fn predicate(closure: impl StoredPredicate<F>) -> Predicate {
                predicate::<$test<$($param),*>>(Box::new(move |$($name),*| closure.get()($($name),*)))
            }
        }

        impl<$($param: LiveParam),*> InferredPredicate for ($($param,)*) {
            type Erased = $test<$($param),*>;
        }

        impl<$($param: LiveParam),*> Family<($($param,)*), ()> {
            /// Runs a `when` closure.
            #[inline(always)]
            pub fn test<$($outer, $inner),*>(erased: &dyn Any, $($name: &Live<$outer, $inner, $param>),*) -> bool {
                matches!(erased.downcast_ref::<Box<$test<$($param),*>>>(), Some(closure) if closure($($name),*))
            }

            /// Runs the chosen closure.
            #[allow(clippy::too_many_arguments, reason = "one shape for every arity")]
            pub fn answer<$($outer, $inner,)* R: 'static>(
                call: &TypedCall, lease: &mut Lease<'_>, $($name: Live<$outer, $inner, $param>),*
            ) -> R {
                let mut answer = None::<R>;
                Self::write_answer(call, lease, &mut answer, $($name),*);
                call.taken(&mut answer)
            }

            /// The same, into an `Option` of the result.
            #[allow(clippy::too_many_arguments, reason = "one shape for every arity")]
            #[inline(always)]
            pub(crate) fn write_answer<$($outer, $inner),*>(
                call: &TypedCall, lease: &mut Lease<'_>, out: &mut dyn Any, $($name: Live<$outer, $inner, $param>),*
            ) {
                call.runner::<$pointer<$($param),*>>()(lease, call, out, $($name),*);
            }

            /// Runs the chosen async closure of a method whose future holds its arguments.
            #[allow(clippy::too_many_arguments, reason = "one shape for every arity")]
            #[inline(always)]
            pub fn start<'f, $($outer: 'f, $inner: $outer,)* R: 'static>(
                call: &TypedCall, lease: &mut Lease<'_>, $($name: Live<$outer, $inner, $param>),*
            ) -> Scripted<'f, R> {
                call.runner::<$start<$($param,)* R>>()(lease, PhantomData, $($name),*)
            }
        }
    )*};
}

families! {
    Pointer0 Start0 Test0 ();
    Pointer1 Start1 Test1 (a: A 'a 'aa);
    Pointer2 Start2 Test2 (a: A 'a 'aa, b: B 'b 'bb);
    Pointer3 Start3 Test3 (a: A 'a 'aa, b: B 'b 'bb, c: C 'c 'cc);
    Pointer4 Start4 Test4 (a: A 'a 'aa, b: B 'b 'bb, c: C 'c 'cc, d: D 'd 'dd);
    Pointer5 Start5 Test5 (a: A 'a 'aa, b: B 'b 'bb, c: C 'c 'cc, d: D 'd 'dd, e: E 'e 'ee);
}
