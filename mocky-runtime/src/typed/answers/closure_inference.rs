//! The bound from which the compiler infers the parameters of a closure given to `answers_async`.
//!
//! It reads them from an `FnMut` bound, which must also name the closure's future. If no argument borrows, a type
//! parameter does that, and both `|id| ..` and `async |id| ..` infer on both trait solvers. Otherwise the future has
//! the arguments' lifetimes, and can only be named through the closure:
//!
//! ```text
//! F: for<'a> FnMut(&'a str) -> FutureOf<Twin, (&'a str,), R>,  F: Same<Twin>
//! ```
//!
//! The compiler ignores a bound on a closure that mentions that closure. `Twin` becomes `F` only once the closure has
//! been checked. From such a bound, the next solver infers nothing for an `async` closure, which there must name its
//! parameters' types.

use super::async_closures::MakesFuture;
use crate::typed::signatures::param::{As, Live, LiveParam, Mut, Ref, RefOf, Spelled, Unmoved, Val, ValOf};

/// A tuple of parameters that the closure `F` takes. `Inferred` is its future, or the closure's twin.
pub trait InfersClosure<F, Inferred, R> {}

/// No parameter borrows.
pub struct ByValue;
/// Some parameter may borrow.
pub struct Borrowing;

/// A parameter, or a tuple of them.
pub trait Passing {
    /// [`ByValue`] or [`Borrowing`], when these are followed by parameters that are passed as `Rest`.
    type Before<Rest>;
}

impl<T> Passing for Val<T> {
    type Before<Rest> = Rest;
}

impl<P: Passing, O: ?Sized, Form> Passing for As<P, O, Form> {
    type Before<Rest> = P::Before<Rest>;
}

impl<P: Passing> Passing for Unmoved<P> {
    type Before<Rest> = P::Before<Rest>;
}

macro_rules! borrowing {
    ($([$($generics:tt)*] $param:ty),*) => {$(
        impl<$($generics)*> Passing for $param {
            type Before<Rest> = Borrowing;
        }
    )*};
}

borrowing!([T: ?Sized] Ref<T>, [T: ?Sized] Mut<T>, [F] ValOf<F>, [F] RefOf<F>, [F] Spelled<F>);

/// Implemented by [`ByValue`] and [`Borrowing`], with the bound that suits each.
pub trait Infers<Params, F, Inferred, R> {}

/// Makes `Twin` this type, once that is known.
pub trait Same<Twin> {}
impl<F> Same<F> for F {}

/// The future of the closure `F`. Through [`Awaitable`], its output is known while the closure is being checked.
pub type FutureOf<F, Arguments, R> = <() as Awaitable<<F as MakesFuture<Arguments, R>>::Future, R>>::Same;

/// See [`FutureOf`].
pub trait Awaitable<Fut, R> {
    /// `Fut` again.
    type Same;
}

impl<Fut: Future<Output = R>, R> Awaitable<Fut, R> for () {
    type Same = Fut;
}

/// A tuple of parameters that the closure `F` takes, stated so that the next solver infers an `async` one that borrows.
///
/// A named `impl FnMut` does not meet this bound. So it is asked only where no test can name the parameters' types.
pub trait InfersAsyncClosure<F, R> {}

macro_rules! passing {
    () => { ByValue };
    ($first:ident $($rest:ident)*) => { $first::Before<passing!($($rest)*)> };
}

macro_rules! arities {
    ($($takes:ident ($($param:ident $outer:lifetime $inner:lifetime),*);)*) => {$(
        /// `FnMut`, in a form whose output may name lifetimes that its parameters show only through an alias.
        pub trait $takes<$($param,)* Fut>: FnMut($($param),*) -> Fut {}
        impl<F: FnMut($($param),*) -> Fut, $($param,)* Fut> $takes<$($param,)* Fut> for F {}

        impl<$($param: Passing,)* F, Inferred, R> InfersClosure<F, Inferred, R> for ($($param,)*)
        where
            passing!($($param)*): Infers<Self, F, Inferred, R>,
        {
        }

        impl<$($param: LiveParam,)* F, Fut, R> Infers<($($param,)*), F, Fut, R> for ByValue
        where
            F: FnMut($(Live<'static, 'static, $param>),*) -> Fut,
            Fut: Future<Output = R>,
        {
        }

        impl<$($param: LiveParam,)* F, R> InfersAsyncClosure<F, R> for ($($param,)*)
        where
            F: for<$($outer, $inner),*> AsyncFnOnce($(Live<$outer, $inner, $param>),*) -> R,
        {
        }

        impl<$($param: LiveParam,)* F, Twin, R> Infers<($($param,)*), F, Twin, R> for Borrowing
        where
            F: for<$($outer, $inner),*> $takes<$(Live<$outer, $inner, $param>,)* FutureOf<Twin, ($(Live<$outer, $inner, $param>,)*), R>>,
            F: Same<Twin>,
            Twin: for<$($outer, $inner),*> MakesFuture<($(Live<$outer, $inner, $param>,)*), R>,
        {
        }
    )*};
}

arities! {
    Takes0 ();
    Takes1 (A 'a 'aa);
    Takes2 (A 'a 'aa, B 'b 'bb);
    Takes3 (A 'a 'aa, B 'b 'bb, C 'c 'cc);
    Takes4 (A 'a 'aa, B 'b 'bb, C 'c 'cc, D 'd 'dd);
    Takes5 (A 'a 'aa, B 'b 'bb, C 'c 'cc, D 'd 'dd, E 'e 'ee);
}
