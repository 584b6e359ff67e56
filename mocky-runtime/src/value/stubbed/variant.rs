//! The variants of a result, as types, so that one can be kept where the whole could not.

use std::future::ready;
use std::marker::PhantomData;
use std::pin::Pin;

/// A `Result` under any alias, or a boxed future of one.
#[diagnostic::on_unimplemented(
    message = "this method returns `{Self}`, not a `Result`",
    label = "needs a method that returns a `Result`",
    note = "use `returns` or `answers`"
)]
pub trait Fallible: Sized {
    /// The type in `Ok`.
    type Ok;
    /// The type in `Err`.
    type Err;
    #[doc(hidden)]
    fn from_result(result: Result<Self::Ok, Self::Err>) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T, E> Fallible for Result<T, E> {
    type Ok = T;
    type Err = E;

    fn from_result(result: Self) -> Self {
        result
    }
}

/// One form that an `Output` can take, which holds a `Part`.
pub(crate) trait Variant {
    type Output: 'static;
    type Part: 'static;
    const IS_ERROR: bool = false;

    fn output(part: Self::Part) -> Self::Output;
}

/// Any `R`.
pub(crate) struct Itself<R>(PhantomData<R>);
/// `Ok(..)`
pub(crate) struct InOk<R>(PhantomData<R>);
/// `Err(..)`
pub(crate) struct InErr<R>(PhantomData<R>);
/// `None`, or `Ok(None)`.
pub(crate) struct Empty<R>(PhantomData<R>);

impl<R: 'static> Variant for Itself<R> {
    type Output = R;
    type Part = R;

    fn output(part: R) -> R {
        part
    }
}

impl<R: Fallible + 'static> Variant for InOk<R> {
    type Output = R;
    type Part = R::Ok;

    fn output(part: R::Ok) -> R {
        R::from_result(Ok(part))
    }
}

impl<R: Fallible + 'static> Variant for InErr<R> {
    type Output = R;
    type Part = R::Err;
    const IS_ERROR: bool = true;

    fn output(part: R::Err) -> R {
        R::from_result(Err(part))
    }
}

impl<T: 'static> Variant for Empty<Option<T>> {
    type Output = Option<T>;
    type Part = ();

    fn output((): ()) -> Option<T> {
        None
    }
}

impl<T: 'static, E: 'static> Variant for Empty<Result<Option<T>, E>> {
    type Output = Result<Option<T>, E>;
    type Part = ();

    fn output((): ()) -> Self::Output {
        Ok(None)
    }
}

pub(crate) type BoxedFuture<R> = Pin<Box<dyn Future<Output = R> + Send>>;
pub(crate) type LocalBoxedFuture<R> = Pin<Box<dyn Future<Output = R>>>;

/// A `Future` whose output, of the variant `V`, is there at once.
pub(crate) struct Ready<Future, V>(PhantomData<(Future, V)>);

macro_rules! ready_futures {
    ($($future:ident $($send:ident)?),*) => {$(
        impl<V: Variant<Output = R>, R: 'static $(+ $send)?> Variant for Ready<$future<R>, V> {
            type Output = $future<R>;
            type Part = V::Part;
            const IS_ERROR: bool = V::IS_ERROR;

            fn output(part: V::Part) -> Self::Output {
                Box::pin(ready(V::output(part)))
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T: 'static $(+ $send)?, E: 'static $(+ $send)?> Fallible for $future<Result<T, E>> {
            type Ok = T;
            type Err = E;

            fn from_result(result: Result<T, E>) -> Self {
                Box::pin(ready(result))
            }
        }
    )*};
}

ready_futures!(BoxedFuture Send, LocalBoxedFuture);
