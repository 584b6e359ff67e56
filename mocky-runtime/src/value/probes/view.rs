//! The reverse of a [plan](super::plan): an argument with borrows inside, rebuilt from the log's copy.

use std::borrow::{Borrow, Cow};

use super::plan::{Behind, Both, Each, Leaf};

/// A type that can be rebuilt from the `O` which `Plan` made of it.
pub trait Unown<'i, O, Plan>: Sized {
    /// Borrows from the copy wherever the argument borrowed.
    fn unown(copy: &'i O) -> Self;
}

impl<T: Clone> Unown<'_, T, Leaf> for T {
    fn unown(copy: &T) -> T {
        copy.clone()
    }
}

impl<'i, T: ?Sized, O: Borrow<T>> Unown<'i, O, Behind<Leaf>> for &'i T {
    fn unown(copy: &'i O) -> Self {
        copy.borrow()
    }
}

impl<'i, E> Unown<'i, Vec<E>, Behind<Each<Leaf>>> for &'i [E] {
    fn unown(copy: &'i Vec<E>) -> Self {
        copy
    }
}

impl<'i, T: ToOwned + ?Sized, O: Borrow<T>, Plan> Unown<'i, O, Behind<Plan>> for Cow<'i, T> {
    fn unown(copy: &'i O) -> Self {
        Cow::Borrowed(copy.borrow())
    }
}

impl<'i, T: Unown<'i, O, Plan>, O, Plan> Unown<'i, Option<O>, Each<Plan>> for Option<T> {
    fn unown(copy: &'i Option<O>) -> Self {
        copy.as_ref().map(T::unown)
    }
}

impl<'i, T: Unown<'i, O, Plan>, O, Plan> Unown<'i, Vec<O>, Each<Plan>> for Vec<T> {
    fn unown(copy: &'i Vec<O>) -> Self {
        copy.iter().map(T::unown).collect()
    }
}

impl<'i, T: Unown<'i, O, Plan>, O, Plan, const N: usize> Unown<'i, [O; N], Each<Plan>> for [T; N] {
    fn unown(copy: &'i [O; N]) -> Self {
        copy.each_ref().map(T::unown)
    }
}

impl<'i, T: Unown<'i, O, P>, E: Unown<'i, F, Q>, O, F, P, Q> Unown<'i, Result<O, F>, Both<P, Q>> for Result<T, E> {
    fn unown(copy: &'i Result<O, F>) -> Self {
        copy.as_ref().map(T::unown).map_err(E::unown)
    }
}

macro_rules! tuples {
    ($(($($index:tt $live:ident $owned:ident $plan:ident),+))*) => {$(
        impl<'i, $($live: Unown<'i, $owned, $plan>, $owned, $plan),+> Unown<'i, ($($owned,)+), ($($plan,)+)> for ($($live,)+) {
            fn unown(copy: &'i ($($owned,)+)) -> Self {
                ($($live::unown(&copy.$index),)+)
            }
        }
    )*};
}

tuples! {
    (0 L0 O0 P0)
    (0 L0 O0 P0, 1 L1 O1 P1)
    (0 L0 O0 P0, 1 L1 O1 P1, 2 L2 O2 P2)
    (0 L0 O0 P0, 1 L1 O1 P1, 2 L2 O2 P2, 3 L3 O3 P3)
}
