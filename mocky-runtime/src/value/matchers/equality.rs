//! The test for a plain value, which keeps the value itself or, for borrowed text and slices, a copy.
//!
//! A `&str` compares with a `String` as any other value might, so one impl must serve both, and yet only the others may
//! have to outlive the stub. As with `dyn Any`, a trait object's own impl wins over a blanket one. So the exceptions
//! are the supertraits of [`Copies`], and the blanket impl takes the rest.

use std::any::{Any, type_name};
use std::ffi::{CStr, CString, OsStr, OsString};
use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::test::Test;

/// What a matcher can hold for any thread.
pub trait Shared: PartialEq + Debug + Send + Sync + 'static {}
impl<T: PartialEq + Debug + Send + Sync + 'static> Shared for T {}

pub(super) fn equal_to<'m, T: PartialEq<V> + 'static, V: Debug + Send + Sync + 'm>(expected: V) -> Test<'m> {
    let (argument, operand) = (type_name::<T>(), type_name::<V>());
    Test::compared("", expected, equals::<T, V>).between(argument, operand)
}

fn equals<T: PartialEq<V> + 'static, V>(value: &dyn Any, expected: &V) -> Option<bool> {
    let Some(value) = value.downcast_ref::<T>() else { return Some(false) };
    Some(value == expected)
}

/// Makes the test that an argument recorded as `T` equals a `V`.
pub trait Equality<'m, V, T> {
    /// That test.
    fn test(&self, expected: V) -> Test<'m>;
}

/// Marks the trait objects that have the blanket impl.
pub trait KeepsOthers {}

impl<'m, K: KeepsOthers + ?Sized, V: Debug + Send + Sync + 'm, T: PartialEq<V> + 'static> Equality<'m, V, T> for K {
    #[inline(always)]
    fn test(&self, expected: V) -> Test<'m> {
        equal_to::<T, V>(expected)
    }
}

/// The one value of those trait objects.
pub(super) struct Copier;

macro_rules! copied {
    ($($borrowed:ty => $owned:ty),*) => {
        /// The borrows that are copied for any parameter.
        pub trait Copies: $(for<'a, 'm> Equality<'m, &'a $borrowed, $owned> +)* {}

        $(impl<'m> Equality<'m, &$borrowed, $owned> for Copier {
            fn test(&self, expected: &$borrowed) -> Test<'m> {
                equal_to::<$owned, $owned>(expected.into())
            }
        })*
    };
}

copied! {
    str => String, str => Box<str>, str => Arc<str>, str => PathBuf, Path => PathBuf, OsStr => OsString, CStr => CString
}

impl Copies for Copier {}
impl KeepsOthers for dyn Copies {}

/// The borrow that is copied for a parameter that is a slice.
pub trait CopiesSlice<E>: for<'a, 'm> Equality<'m, &'a [E], Vec<E>> {}

impl<'m, E: Shared + Clone> Equality<'m, &[E], Vec<E>> for Copier {
    fn test(&self, expected: &[E]) -> Test<'m> {
        equal_to::<Vec<E>, Vec<E>>(expected.to_vec())
    }
}

impl<E: Shared + Clone> CopiesSlice<E> for Copier {}
impl<E> KeepsOthers for dyn CopiesSlice<E> {}
