//! A mock as the result of another, in whatever pointer and wrapper that has.

use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;

use super::enclosure::{Here, Inside};
use super::lending::{Loan, lend_as, lend_mut_as};

/// The three ways from a mock `M` to a `T`, which is a trait object or `M` again.
pub struct Coercions<M, T: ?Sized> {
    /// For an owned result.
    pub boxed: fn(Box<M>) -> Box<T>,
    /// For a borrowed one.
    pub shared: fn(&M) -> &T,
    /// For one that is borrowed mutably.
    pub exclusive: fn(&mut M) -> &mut T,
}

/// Generic code cannot coerce to a trait object. So a signature that returns one has a marker type with this impl, for
/// every `M` that has the object's traits.
pub trait Upcasts<M, T: ?Sized> {
    /// The coercions.
    const COERCIONS: Coercions<M, T>;
}

/// The marker of a signature that returns no trait object.
pub struct NoObject;

/// The path to a `T` that is a trait object.
pub struct Object;

/// What a pointer to `Self` is made from `M` by. `Path` is inferred.
pub trait Pointee<M, Objects, Path> {
    /// The coercions.
    const COERCIONS: Coercions<M, Self>;
}

impl<M, Objects> Pointee<M, Objects, Here> for M {
    const COERCIONS: Coercions<M, M> = Coercions { boxed: |mock| mock, shared: |mock| mock, exclusive: |mock| mock };
}

impl<M, Objects: Upcasts<M, T>, T: ?Sized> Pointee<M, Objects, Object> for T {
    const COERCIONS: Coercions<M, T> = Objects::COERCIONS;
}

/// A result that can be a handle of the mock `M`. The compiler infers `Objects` and `Path`.
#[diagnostic::on_unimplemented(
    message = "this method returns `{Self}`, which cannot be a `{M}`",
    label = "needs a result that is this mock, or a trait object of a trait that it has",
    note = "that may be in a `Box`, `Arc`, `Rc` or reference, alone or in a `Result` or `Option`",
    note = "where an alias hides the `dyn`, or for any other result, build it in `answers(..)` from a clone of the mock"
)]
pub trait HoldsMock<M, Objects, Path>: Sized {
    /// For a reference, what lends it.
    #[doc(hidden)]
    const __LOAN: Option<fn(M) -> Loan> = None;

    /// Makes the result. A reference that is `'static` can only be leaked.
    #[doc(hidden)]
    fn __hold(mock: M) -> Self;
}

#[diagnostic::do_not_recommend]
impl<M, Objects> HoldsMock<M, Objects, Here> for M {
    fn __hold(mock: M) -> M {
        mock
    }
}

/// Nothing has this. With only the impl above to choose from, the compiler would take any result for the mock, and
/// then blame the argument.
pub trait Undecided {
    /// Is never called.
    fn into_any_type<T>(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<M: Undecided, Objects, T> HoldsMock<M, Objects, Object> for T {
    fn __hold(mock: M) -> T {
        mock.into_any_type()
    }
}

macro_rules! wrappers {
    ($([$($error:ident)?] $outer:ty, $wrap:ident;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<M, Objects, Path, T: HoldsMock<M, Objects, Path>, $($error)?> HoldsMock<M, Objects, Inside<Path>> for $outer {
            const __LOAN: Option<fn(M) -> Loan> = T::__LOAN;

            fn __hold(mock: M) -> Self {
                $wrap(T::__hold(mock))
            }
        }
    )*};
}

wrappers! {
    [] Option<T>, Some;
    [E] Result<T, E>, Ok;
}

macro_rules! pointers {
    ($($pointer:ty, |$boxed:ident| $from_box:expr, $loan:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<M: Send + Sync + 'static, Objects, Path, T: Pointee<M, Objects, Path> + ?Sized + 'static>
            HoldsMock<M, Objects, Inside<Path>> for $pointer
        {
            const __LOAN: Option<fn(M) -> Loan> = $loan;

            fn __hold(mock: M) -> Self {
                let $boxed = (T::COERCIONS.boxed)(Box::new(mock));
                $from_box
            }
        }
    )*};
}

pointers! {
    Box<T>, |boxed| boxed, None;
    Pin<Box<T>>, |boxed| Box::into_pin(boxed), None;
    Arc<T>, |boxed| boxed.into(), None;
    Rc<T>, |boxed| boxed.into(), None;
    &'static T, |boxed| Box::leak(boxed), Some(|mock| lend_as(mock, T::COERCIONS.shared));
    &'static mut T, |boxed| Box::leak(boxed), Some(|mock| lend_mut_as(mock, T::COERCIONS.exclusive));
}
