//! Parameters as types: what the log owns of each, and what a closure is given.

use std::any::Any;
use std::marker::PhantomData;

use crate::value::matchers::conversion::form::{Owned, Slice};
use crate::value::probes::lifetimes::{Filled, Pointer};
use crate::value::probes::live::{IntoAny, ToAny};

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
    /// The argument, if a test can own it. `into_any` is there if its type might have hidden a lifetime, and does not.
    fn hand_over(live: Self::Live, into_any: Option<IntoAny<Self::Target>>) -> Option<Box<dyn Any>>
    where
        Self: 'static;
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
/// A mutable reference to the type in `F`. Only written closures take it.
pub struct MutOf<F>(PhantomData<F>);
/// Any type, given as `for<'outer, 'inner> fn(&'outer &'inner ()) -> *const Type`. The log knows nothing of it.
pub struct Spelled<F>(PhantomData<F>);
/// Live as `P`, which is by value, but not for a test to own: it borrows, or stands in for the real argument.
pub struct Unmoved<P>(PhantomData<P>);
/// Live as `P`, but owned as `O`. `P` is `()` for a type that none of these can spell. See [`Param`] for the form.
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
impl<P: Param> Param for Unmoved<P> {
    type Owned = P::Owned;
    type Form = P::Form;
}

#[doc(hidden)]
impl<P, O: ?Sized, Form> Param for As<P, O, Form> {
    type Owned = O;
    type Form = Form;
}

macro_rules! live_types {
    ($([$($generics:tt)*] $param:ty => $live:ty, $target:ty, |$value:pat_param, $into_any:pat_param| $moved:expr;)*) => {$(
        impl<'outer, 'inner, $($generics)*> At<'outer, 'inner> for $param {
            type Live = $live;
            type Target = $target;

            #[inline(always)]
            fn target(live: &Self::Live) -> &Self::Target {
                live
            }

            #[inline(always)]
            fn expose(live: &Self::Live, to_any: ToAny<Self::Target>) -> Option<&dyn Any> {
                to_any(live)
            }

            fn hand_over($value: Self::Live, $into_any: Option<IntoAny<Self::Target>>) -> Option<Box<dyn Any>>
            where
                Self: 'static,
            {
                $moved
            }
        }
    )*};
}

live_types! {
    [T] Val<T> => T, T, |value, _| Some(Box::new(value));
    [T: ?Sized + 'static] Ref<T> => &'outer T, T, |_, _| None;
    [T: ?Sized + 'static] Mut<T> => &'outer mut T, T, |_, _| None;
    [F: Filled<'inner, Type: Sized>] ValOf<F> => F::Type, F::Type, |value, into_any| match into_any {
        Some(into_any) => Some(into_any(Box::new(value))),
        None => None,
    };
    [F: Filled<'inner, Type: 'inner>] RefOf<F> => &'outer F::Type, F::Type, |_, _| None;
    [F: Filled<'inner, Type: 'inner>] MutOf<F> => &'outer mut F::Type, F::Type, |_, _| None;
    [F: FnOnce(&'outer &'inner ()) -> R, R: Pointer<Pointee: Sized>] Spelled<F> =>
        <F::Output as Pointer>::Pointee, <F::Output as Pointer>::Pointee, |_, _| None;
}

macro_rules! same_live_types {
    ($([$($generics:tt)*] $param:ty;)*) => {$(
        impl<'outer, 'inner, P: At<'outer, 'inner>, $($generics)*> At<'outer, 'inner> for $param {
            type Live = P::Live;
            type Target = P::Target;

            #[inline(always)]
            fn target(live: &P::Live) -> &P::Target {
                P::target(live)
            }

            #[inline(always)]
            fn expose(live: &P::Live, to_any: ToAny<P::Target>) -> Option<&dyn Any> {
                P::expose(live, to_any)
            }

            #[inline(always)]
            fn hand_over(live: P::Live, into_any: Option<IntoAny<P::Target>>) -> Option<Box<dyn Any>>
            where
                Self: 'static,
            {
                P::hand_over(live, into_any)
            }
        }
    )*};
}

same_live_types! {
    [O: ?Sized, Form] As<P, O, Form>;
    [] Unmoved<P>;
}
