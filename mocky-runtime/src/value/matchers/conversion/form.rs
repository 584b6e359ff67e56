//! Where an argument has borrows inside, which a test may write borrowed or owned. The macros name each one's form.

use std::marker::PhantomData;

use super::to_recorded::ToRecorded;
use crate::value::probes::plan::{Behind, Both, Each, Leaf, Shown};

/// The form of an argument that has no borrow inside.
pub struct Owned;

/// The form of a slice that has no borrow inside.
pub struct Slice;

/// The form of an argument that has borrows inside, which the log copies by `Plan`.
pub struct Borrowed<Plan>(PhantomData<Plan>);

/// The form of a collection or `Option`.
pub trait ContainerForm {
    /// The form of what it holds.
    type Element;
}

macro_rules! element_forms {
    ($([$($plan:ident)*] $form:ty => $element:ty;)*) => {$(
        impl<$($plan),*> ContainerForm for $form {
            type Element = $element;
        }
    )*};
}

// std compares an element that is itself the borrow, but not `("a", "b")` with the log's `(String, String)`.
element_forms! {
    [] Owned => Owned;
    [] Slice => Owned;
    [] Borrowed<Leaf> => Owned;
    [] Borrowed<Each<Leaf>> => Owned;
    [] Borrowed<Each<Shown>> => Owned;
    [P] Borrowed<Behind<P>> => Owned;
    [P] Borrowed<Each<Behind<P>>> => Owned;
    [P] Borrowed<Each<Each<P>>> => Borrowed<Each<P>>;
    [P Q] Borrowed<Each<Both<P, Q>>> => Borrowed<Both<P, Q>>;
    [P0] Borrowed<Each<(P0,)>> => Borrowed<(P0,)>;
    [P0 P1] Borrowed<Each<(P0, P1)>> => Borrowed<(P0, P1)>;
    [P0 P1 P2] Borrowed<Each<(P0, P1, P2)>> => Borrowed<(P0, P1, P2)>;
    [P0 P1 P2 P3] Borrowed<Each<(P0, P1, P2, P3)>> => Borrowed<(P0, P1, P2, P3)>;
}

/// The form of an element, recorded as `E`, that can be compared with a `V`.
pub trait EqualsElement<E, V> {
    /// Whether the two are equal.
    fn equal(element: &E, value: &V) -> bool;
}

impl<E: PartialEq<V>, V> EqualsElement<E, V> for Owned {
    fn equal(element: &E, value: &V) -> bool {
        element == value
    }
}

impl<E: PartialEq, V: ToRecorded<E, Plan>, Plan> EqualsElement<E, V> for Borrowed<Plan> {
    fn equal(element: &E, value: &V) -> bool {
        *element == value.owned()
    }
}
