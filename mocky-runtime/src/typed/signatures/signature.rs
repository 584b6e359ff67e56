//! A method's signature as a type, which is all that the typed layer knows about it.

use std::marker::PhantomData;

use super::logged_call::Call;
use super::param::Param;
use crate::typed::answers::async_closures::{AnyThread, Captured};
use crate::typed::answers::family::Family;
use crate::typed::results::lending::NoLoan;
use crate::typed::results::mocks::NoObject;
use crate::value::arity::for_each_arity;
use crate::value::log::recorded::{LoggedField, Recorded};

/// The type of one mocked function, as the macros spell it. Tests never name it; it is the `S` of a
/// [`Recorder`](crate::Recorder). It is `Sealed`: only mocky implements it.
///
/// ```
/// use mocky::{Recorder, Signature};
///
/// fn fail_always<S: Signature>(recorder: &Recorder<S>) {
///     recorder.panics("out of order");
/// }
///
/// let ring = mocky::function!(fn());
/// fail_always(&ring);
/// assert!(std::panic::catch_unwind(|| ring.as_fn()()).is_err());
/// ```
pub trait Signature: Sealed {
    /// What stubs return: the function's result, awaited if it is async, with every borrow as `'static`.
    type Output: 'static;
    /// A logged call: one [`Recorded`] field per parameter, and the methods of [`Call`].
    type Call;
    #[doc(hidden)]
    type Closures;
    #[doc(hidden)]
    type Timing;
    #[doc(hidden)]
    type Lending;
    #[doc(hidden)]
    type Objects;
    #[doc(hidden)]
    type This;

    #[doc(hidden)]
    fn __read(call: Call<()>) -> Self::Call;
}

/// Keeps [`Signature`] to this crate.
pub trait Sealed {}

/// `Names` builds the logged call, `Params` is a tuple of `Param`s, and `Result` an [`Out`]. `This` is the mock, a
/// [`Spied`] receiver or `()`. `Closures` is `Inferred`, or a [`Written`] type with impls of its own.
pub struct Sig<Names, Params, Result, This = (), Closures = Inferred>(
    // One tuple would be two more types for each method in the test's debug info.
    PhantomData<Names>,
    PhantomData<Params>,
    PhantomData<Result>,
    PhantomData<This>,
    PhantomData<Closures>,
);

/// A result: what stubs give, what the log owns, whether it is awaited, what can be lent, and which trait object a mock
/// can become.
pub struct Out<Output, Returned: ?Sized = Output, Timing = Blocking, Lending = NoLoan, Objects = NoObject>(
    PhantomData<(Output, Timing, Lending, Objects, Returned)>,
);

/// The timing of a sync function.
pub struct Blocking;
/// The timing of an async function, and what its future lets an answer's future do.
pub struct Async<Arguments = Captured, Threads = AnyThread>(PhantomData<(Arguments, Threads)>);
/// The result of a function that never returns.
#[derive(Clone, Debug)]
pub enum Never {}
/// The result of a function whose `impl Trait` only its own body can make.
#[derive(Clone, Debug)]
pub enum NotOverridable {}
/// The receiver of a spied method.
pub struct Spied<T: ?Sized, const BY_VALUE: bool>(PhantomData<T>);
/// Closures whose types the runtime derives from the parameters.
pub struct Inferred;
/// Closures whose types the macros wrote out, on `L`. `Replay` says how a query runs a `when` closure.
pub struct Written<L, Replay>(L, Replay);

/// The function is async, or returns a future.
#[diagnostic::on_unimplemented(
    message = "this method is not async",
    label = "needs an `async fn`, or one that returns a future",
    note = "to make a sync call wait, use `hold()`"
)]
pub trait IsAsync {
    /// Whether an answer's future may borrow the arguments.
    type Arguments;
    /// Whether it must be `Send`.
    type Threads;
}

#[diagnostic::do_not_recommend]
impl<Arguments, Threads> IsAsync for Async<Arguments, Threads> {
    type Arguments = Arguments;
    type Threads = Threads;
}

/// The function is a spied method that takes `self`.
#[diagnostic::on_unimplemented(
    message = "`on` is for a spied method that takes `self`",
    note = "each mock has recorders of its own, so stub or ask the one you mean"
)]
pub trait HasReceiver {
    /// The type that `self` refers to.
    type Receiver: ?Sized;
    /// Whether the call moves it.
    const BY_VALUE: bool;
}

impl<T: ?Sized, const BY_VALUE: bool> HasReceiver for Spied<T, BY_VALUE> {
    type Receiver = T;
    const BY_VALUE: bool = BY_VALUE;
}

/// Resolves the last parameter of [`Sig`].
pub trait PickClosures<Params, Output, This> {
    /// The type that has the impls.
    type Closures;
}

impl<P, R, T> PickClosures<P, R, T> for Inferred {
    type Closures = Family<P, R, T>;
}

impl<P, R, T, L, Replay> PickClosures<P, R, T> for Written<L, Replay> {
    type Closures = L;
}

/// Gives a logged call its parameter names.
pub trait Names<Fields, Rest> {
    /// The struct with those fields.
    type Call;
    /// Fills it.
    fn name(fields: Fields, rest: Rest) -> Self::Call;
}

impl<Rest> Names<(), Rest> for () {
    type Call = Rest;

    fn name((): (), rest: Rest) -> Rest {
        rest
    }
}

/// A tuple of parameters.
pub trait Params {
    /// Their [`Recorded`] forms.
    type Fields;
    /// Types each logged argument.
    fn read(next: &mut dyn FnMut() -> LoggedField) -> Self::Fields;
}

macro_rules! params {
    ($(($param:ident $_matcher:ident $_name:ident $_how:ident))*) => {
        impl<$($param: Param),*> Params for ($($param,)*) {
            type Fields = ($(Recorded<$param::Owned>,)*);

            #[allow(unused_variables, clippy::unused_unit, reason = "the empty tuple reads nothing")]
            fn read(next: &mut dyn FnMut() -> LoggedField) -> Self::Fields {
                ($(Recorded::<$param::Owned>::new(next()),)*)
            }
        }
    };
}

for_each_arity!(params);

impl<N, P, R, T, C> Sealed for Sig<N, P, R, T, C> {}

impl<N, P, Output, Returned, Timing, Lending, Objects, This, C> Signature
    for Sig<N, P, Out<Output, Returned, Timing, Lending, Objects>, This, C>
where
    N: Names<P::Fields, Call<Returned>>,
    P: Params,
    Output: 'static,
    Returned: ?Sized,
    C: PickClosures<P, Output, This>,
{
    type Output = Output;
    type Call = N::Call;
    type Closures = C::Closures;
    type Timing = Timing;
    type Lending = Lending;
    type Objects = Objects;
    type This = This;

    fn __read(call: Call<()>) -> N::Call {
        let fields = P::read(&mut call.arguments());
        N::name(fields, call.typed())
    }
}
