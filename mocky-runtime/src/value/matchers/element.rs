//! How `contains`, `starts_with` and `ends_with` compare one element of a list.

use super::given::{Borrowed, Given, Owned, Slice};
use crate::value::probes::plan::{Behind, Both, Each, Leaf};

/// The form of a list whose elements, recorded as `E`, can be compared with a `V`.
pub trait Elements<E, V> {
    /// Whether the two are equal.
    fn equal(element: &E, value: &V) -> bool;
}

macro_rules! compared_by_std {
    ($([$($plan:ident)?] $form:ty;)*) => {$(
        impl<E: PartialEq<V>, V, $($plan)?> Elements<E, V> for $form {
            fn equal(element: &E, value: &V) -> bool {
                element == value
            }
        }
    )*};
}

compared_by_std! {
    [] Owned;
    [] Slice;
    [] Borrowed<Leaf>;
    [] Borrowed<Each<Leaf>>;
    [P] Borrowed<Behind<P>>;
    [P] Borrowed<Each<Behind<P>>>;
}

/// For elements with borrows inside: std does not compare `("a", "b")` with the log's `(String, String)`.
macro_rules! copied_first {
    ($([$($part:ident)*] $plan:ty;)*) => {$(
        impl<E: PartialEq, V: Given<E, $plan>, $($part),*> Elements<E, V> for Borrowed<Each<$plan>> {
            fn equal(element: &E, value: &V) -> bool {
                *element == value.owned()
            }
        }
    )*};
}

copied_first! {
    [P] Each<P>;
    [P Q] Both<P, Q>;
    [P0] (P0,);
    [P0 P1] (P0, P1);
    [P0 P1 P2] (P0, P1, P2);
    [P0 P1 P2 P3] (P0, P1, P2, P3);
}
