//! How a live argument becomes its owned form. The macros compose these from the shape of its type.

use std::borrow::Cow;
use std::marker::PhantomData;

/// Makes an `Owned` from a `Live`.
pub trait Own<Live: ?Sized, Owned> {
    /// Copies.
    fn own(live: &Live) -> Owned;
}

/// `ToOwned`, which covers every `Clone` type.
pub struct Leaf;
/// The `Display` text.
pub struct Shown;
/// Follows a reference.
pub struct Behind<P>(P);
/// Converts what is inside an `Option`, slice, `Vec`, array or `Cow`.
pub struct Each<P>(P);
/// Converts both sides of a `Result`.
pub struct Both<P, Q>(P, Q);

impl<T: ToOwned<Owned = O> + ?Sized, O> Own<T, O> for Leaf {
    fn own(live: &T) -> O {
        live.to_owned()
    }
}

impl<T: std::fmt::Display + ?Sized> Own<T, String> for Shown {
    fn own(live: &T) -> String {
        crate::value::text::displayed(&live)
    }
}

impl<P: Own<T, O>, T: ?Sized, O> Own<&T, O> for Behind<P> {
    fn own(live: &&T) -> O {
        P::own(live)
    }
}

impl<P: Own<T, O>, T: ?Sized, O> Own<&mut T, O> for Behind<P> {
    fn own(live: &&mut T) -> O {
        P::own(live)
    }
}

impl<P: Own<T, O>, T: ToOwned + ?Sized, O> Own<Cow<'_, T>, O> for Behind<P> {
    fn own(live: &Cow<'_, T>) -> O {
        P::own(live)
    }
}

impl<P: Own<T, O>, T, O> Own<Option<T>, Option<O>> for Each<P> {
    fn own(live: &Option<T>) -> Option<O> {
        live.as_ref().map(P::own)
    }
}

impl<P: Own<T, O>, T, O> Own<[T], Vec<O>> for Each<P> {
    fn own(live: &[T]) -> Vec<O> {
        live.iter().map(P::own).collect()
    }
}

impl<P: Own<T, O>, T, O> Own<Vec<T>, Vec<O>> for Each<P> {
    fn own(live: &Vec<T>) -> Vec<O> {
        live.iter().map(P::own).collect()
    }
}

impl<P: Own<T, O>, T, O, const N: usize> Own<[T; N], [O; N]> for Each<P> {
    fn own(live: &[T; N]) -> [O; N] {
        live.each_ref().map(P::own)
    }
}

impl<P: Own<T, O>, Q: Own<E, F>, T, E, O, F> Own<Result<T, E>, Result<O, F>> for Both<P, Q> {
    fn own(live: &Result<T, E>) -> Result<O, F> {
        live.as_ref().map(P::own).map_err(Q::own)
    }
}

macro_rules! tuples {
    ($(($($index:tt $plan:ident $live:ident $owned:ident),+))*) => {$(
        impl<$($plan: Own<$live, $owned>, $live, $owned),+> Own<($($live,)+), ($($owned,)+)> for ($($plan,)+) {
            fn own(live: &($($live,)+)) -> ($($owned,)+) {
                ($($plan::own(&live.$index),)+)
            }
        }
    )*};
}

tuples! {
    (0 P0 L0 O0)
    (0 P0 L0 O0, 1 P1 L1 O1)
    (0 P0 L0 O0, 1 P1 L1 O1, 2 P2 L2 O2)
    (0 P0 L0 O0, 1 P1 L1 O1, 2 P2 L2 O2, 3 P3 L3 O3)
}

/// Finds out, as constants, how a type can be held by value: the inherent ones win where their bounds hold.
pub struct Size<T: ?Sized>(PhantomData<T>);

/// The answers where they do not.
pub trait NoSize {
    /// Not `Sized`.
    const IS_KNOWN: bool = false;
    /// Not `ToOwned`.
    const HAS_OWNED: bool = false;
}

impl<T: ?Sized> NoSize for Size<T> {}

impl<T> Size<T> {
    /// `Sized`.
    pub const IS_KNOWN: bool = true;
}

impl<T: ToOwned + ?Sized> Size<T> {
    /// `ToOwned`.
    pub const HAS_OWNED: bool = true;
}

const ITSELF: u8 = 0;
const OWNED: u8 = 1;
const BOXED: u8 = 2;

/// The argument of [`SizedAs`].
pub const fn form(is_sized: bool, has_owned: bool) -> u8 {
    match (is_sized, has_owned) {
        (true, _) => ITSELF,
        (false, true) => OWNED,
        (false, false) => BOXED,
    }
}

/// A sized type that stands for this one in the log.
pub trait SizedAs<const FORM: u8> {
    /// That type.
    type Type;
}

impl<T> SizedAs<ITSELF> for T {
    type Type = T;
}

impl<T: ToOwned + ?Sized> SizedAs<OWNED> for T {
    type Type = T::Owned;
}

impl<T: ?Sized> SizedAs<BOXED> for T {
    type Type = Box<T>;
}
