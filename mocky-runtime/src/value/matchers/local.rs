//! Plain values that are not `Send` and `Sync`, such as an `Rc` or a raw pointer.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::fmt::{self, Debug};
use std::ptr::NonNull;
use std::rc::Rc;

use super::test::{Check, Test};
use crate::value::store::bound::Bound;
use crate::value::text;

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

struct EqualTo<T: 'static> {
    value: Bound<T>,
    /// Reports are written on other threads too.
    text: String,
}

impl<T: PartialEq> Check for EqualTo<T> {
    fn check(&self, value: &dyn Any) -> bool {
        // Giving false would let a call slip past `times(0)` or `assert_never`.
        let Some(expected) = self.value.get() else {
            panic!("`with({})` holds a value that is not `Send`, and was written on another thread", self.text)
        };
        value.downcast_ref() == Some(expected)
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Tests for equality, on this thread only.
pub(super) fn equal_to<'m, T: PartialEq + Debug + 'static>(value: T) -> Test<'m> {
    Test::new(EqualTo { text: text::inline(format_args!("{value:?}")), value: Bound::new(value) })
}
