//! The matcher for a plain value, which keeps the value itself or, for borrowed text and slices, a copy.
//!
//! A `&str` compares with a `String` as any other value might, so one impl must serve both, and yet only the others may
//! have to outlive the stub. As with `dyn Any`, a trait object's own impl wins over a blanket one. So the exceptions
//! are the supertraits of [`Copies`], and the blanket impl takes the rest. Both trait solvers keep this
//! preference where the types are known, and nothing here relies on it to infer one.

use std::ffi::{CStr, CString, OsStr, OsString};
use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::value::matchers::equality::{Shared, equal_to};
use crate::value::matchers::erased::ErasedMatcher;

/// Makes the matcher for an argument recorded as `T` that equals a `V`.
pub trait Equality<'m, V, T> {
    /// That matcher.
    fn matcher(&self, expected: V) -> ErasedMatcher<'m>;
}

/// Marks the trait objects that have the blanket impl.
pub trait KeepsOthers {}

impl<'m, K: KeepsOthers + ?Sized, V: Debug + Send + Sync + 'm, T: PartialEq<V> + 'static> Equality<'m, V, T> for K {
    fn matcher(&self, expected: V) -> ErasedMatcher<'m> {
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
            fn matcher(&self, expected: &$borrowed) -> ErasedMatcher<'m> {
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
    fn matcher(&self, expected: &[E]) -> ErasedMatcher<'m> {
        equal_to::<Vec<E>, Vec<E>>(expected.to_vec())
    }
}

impl<E: Shared + Clone> CopiesSlice<E> for Copier {}
impl<E> KeepsOthers for dyn CopiesSlice<E> {}
