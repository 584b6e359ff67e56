//! The matchers for a plain value.

use std::any::type_name;
use std::cell::{Cell, RefCell};
use std::fmt::{self, Debug};
use std::ptr::NonNull;
use std::rc::Rc;

use super::erased::ErasedMatcher;
use super::matcher::Matcher;
use crate::value::store::bound::Bound;
use crate::value::text;

/// What a matcher can hold for any thread.
pub trait Shared: PartialEq + Debug + Send + Sync + 'static {}
impl<T: PartialEq + Debug + Send + Sync + 'static> Shared for T {}

struct EqualTo<V>(V);

impl<T: PartialEq<V>, V: Debug> Matcher<T> for EqualTo<V> {
    fn matches(&self, value: &T) -> bool {
        *value == self.0
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }

    fn __expected(&self) -> Option<&dyn Debug> {
        Some(&self.0)
    }
}

pub(super) fn equal_to<'m, T: PartialEq<V> + 'static, V: Debug + Send + Sync + 'm>(expected: V) -> ErasedMatcher<'m> {
    ErasedMatcher::new::<T>(EqualTo(expected)).between(type_name::<T>(), type_name::<V>())
}

/// The types of std that are never both `Send` and `Sync`.
///
/// No bound can ask for a trait's absence, and a type that has both must not be tied to a thread, so they are listed.
pub trait Unshared: PartialEq + Debug + 'static {}

impl<T: ?Sized + 'static> Unshared for *const T {}
impl<T: ?Sized + 'static> Unshared for *mut T {}
impl<T: ?Sized + 'static> Unshared for NonNull<T> {}
impl<T: ?Sized + PartialEq + Debug + 'static> Unshared for Rc<T> {}
impl<T: Copy + PartialEq + Debug + 'static> Unshared for Cell<T> {}
impl<T: PartialEq + Debug + 'static> Unshared for RefCell<T> {}
impl<T: Unshared> Unshared for Option<T> {}
impl<T: Unshared> Unshared for Vec<T> {}
impl<T: Unshared> Unshared for Box<T> {}
impl<T: Unshared, const N: usize> Unshared for [T; N] {}

struct LocallyEqualTo<T: 'static> {
    expected: Bound<T>,
    /// Reports are written on other threads too.
    text: String,
}

impl<T: PartialEq> Matcher<T> for LocallyEqualTo<T> {
    fn matches(&self, value: &T) -> bool {
        // Giving false would let a call slip past `times(0)` or `assert_never`.
        let Some(expected) = self.expected.get() else {
            panic!("`with({})` holds a value that is not `Send`, and was written on another thread", self.text)
        };
        value == expected
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Compares on this thread only.
pub(super) fn locally_equal_to<'m, T: PartialEq + Debug + 'static>(expected: T) -> ErasedMatcher<'m> {
    let text = text::inline(format_args!("{expected:?}"));
    ErasedMatcher::new(LocallyEqualTo { expected: Bound::new(expected), text })
}
