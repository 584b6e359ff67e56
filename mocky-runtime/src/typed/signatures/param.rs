//! Parameters as types: what the log owns of each, and what a closure is given.

use std::any::Any;
use std::marker::PhantomData;

use crate::value::matchers::conversion::form::{Owned, Slice};
use crate::value::probes::lifetimes::{Filled, Pointer};
use crate::value::probes::live::ToAny;

/// One parameter of a mocked function.
pub trait Param {
    /// The form that the log holds, such as `String` for a `&str`.
    type Owned: ?Sized;
    /// Where `with` may be given borrows inside it.
    #[doc(hidden)]
    type Form;
}

/// A parameter's live type, given the lifetime of its outer reference and of any borrow inside.
///
/// The defaulted parameter brings the bound `'inner: 'outer` into every impl, which `for<..>` cannot spell.
pub trait At<'outer, 'inner, Implied = &'outer &'inner ()> {
    /// That type.
    type Live;
    /// The same, without the outer reference.
    type Target: ?Sized;
    /// Follows that reference.
    fn target(live: &Self::Live) -> &Self::Target;
    /// `to_any(target(live))`. Generic code could not prove that the target outlives the borrow.
    fn expose(live: &Self::Live, to_any: ToAny<Self::Target>) -> Option<&dyn Any>;
}

/// A parameter that has a live type for all lifetimes.
pub trait LiveParam: for<'outer, 'inner> At<'outer, 'inner> + 'static {}
impl<P: for<'outer, 'inner> At<'outer, 'inner> + 'static> LiveParam for P {}

pub(crate) type Live<'outer, 'inner, P> = <P as At<'outer, 'inner>>::Live;
pub(crate) type Target<'outer, 'inner, P> = <P as At<'outer, 'inner>>::Target;

/// By value, with no borrow.
pub struct Val<T>(PhantomData<T>);
/// `&T`, with no borrow inside.
pub struct Ref<T: ?Sized>(PhantomData<T>);
/// `&mut T`, with no borrow inside.
pub struct Mut<T: ?Sized>(PhantomData<T>);
/// By value, of the type in `F`.
pub struct ValOf<F>(PhantomData<F>);
/// A reference to the type in `F`.
pub struct RefOf<F>(PhantomData<F>);
/// Any type, given as `for<'outer, 'inner> fn(&'outer &'inner ()) -> *const Type`. The log knows nothing of it.
pub struct Spelled<F>(PhantomData<F>);
/// Live as `P`, but owned as `O`. `P` is `()` where the closures are written out. See [`Param`] for the form.
pub struct As<P, O: ?Sized, Form = Owned>(PhantomData<(P, Form, O)>);

macro_rules! owned_types {
    ($([$($generics:tt)*] $param:ty => $owned:ty, $form:ty;)*) => {$(
        #[doc(hidden)]
        impl<$($generics)*> Param for $param {
            type Owned = $owned;
            type Form = $form;
        }
    )*};
}

owned_types! {
    [T] Val<T> => T, Owned;
    [T] Ref<T> => T, Owned;
    [T] Mut<T> => T, Owned;
    [] Ref<str> => String, Owned;
    [] Mut<str> => String, Owned;
    [E] Ref<[E]> => Vec<E>, Slice;
    [E] Mut<[E]> => Vec<E>, Slice;
    [F: Filled<'static>] ValOf<F> => F::Type, Owned;
    [F: Filled<'static>] RefOf<F> => F::Type, Owned;
}

#[doc(hidden)]
impl<P, O: ?Sized, Form> Param for As<P, O, Form> {
    type Owned = O;
    type Form = Form;
}

macro_rules! live_types {
    ($([$($generics:tt)*] $param:ty => $live:ty, $target:ty;)*) => {$(
        impl<'outer, 'inner, $($generics)*> At<'outer, 'inner> for $param {
            type Live = $live;
            type Target = $target;

            fn target(live: &Self::Live) -> &Self::Target {
                live
            }

            fn expose(live: &Self::Live, to_any: ToAny<Self::Target>) -> Option<&dyn Any> {
                to_any(live)
            }
        }
    )*};
}

live_types! {
    [T] Val<T> => T, T;
    [T: ?Sized + 'static] Ref<T> => &'outer T, T;
    [T: ?Sized + 'static] Mut<T> => &'outer mut T, T;
    [F: Filled<'inner, Type: Sized>] ValOf<F> => F::Type, F::Type;
    [F: Filled<'inner, Type: 'inner>] RefOf<F> => &'outer F::Type, F::Type;
    [F: FnOnce(&'outer &'inner ()) -> R, R: Pointer<Pointee: Sized>] Spelled<F> =>
        <F::Output as Pointer>::Pointee, <F::Output as Pointer>::Pointee;
}

impl<'outer, 'inner, P: At<'outer, 'inner>, O: ?Sized, F> At<'outer, 'inner> for As<P, O, F> {
    type Live = P::Live;
    type Target = P::Target;

    fn target(live: &P::Live) -> &P::Target {
        P::target(live)
    }

    fn expose(live: &P::Live, to_any: ToAny<P::Target>) -> Option<&dyn Any> {
        P::expose(live, to_any)
    }
}
