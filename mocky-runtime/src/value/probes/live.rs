//! Showing a live argument to a matcher, which then needs no copy of it.
//!
//! A matcher takes a `&dyn Any`, and only a sized type that borrows nothing can be one. So generated code asks:
//!
//! ```text
//! AsAny::<fn(&()) -> *const Permit>::IT.function()(&permit)   // Some(&permit)
//! AsAny::<fn(&()) -> *const Token>::IT.function()(&token)     // None, if this is a `Token<'_>`
//! ```

use std::any::Any;

use super::ladder::ladder;
use super::record::Unborrowed;

/// Gives the value itself, if its type allows.
pub type ToAny<T> = fn(&T) -> Option<&dyn Any>;

/// Gives a value to a test that captures it.
pub type IntoAny<T> = fn(Box<T>) -> Box<dyn Any>;

fn into_any<T: 'static>(value: Box<T>) -> Box<dyn Any> {
    value
}

fn to_any<T: 'static>(value: &T) -> Option<&dyn Any> {
    Some(value)
}

ladder!(<Elided> AsAny NotAny);

impl<T: 'static> AsAny<Unborrowed<T>> {
    /// It can be shown.
    pub fn function(&self) -> ToAny<T> {
        to_any
    }

    /// It can outlive the call.
    pub fn mover(&self) -> Option<IntoAny<T>> {
        Some(into_any)
    }

    /// The same, for a value at hand.
    pub fn moved(&self, value: T) -> Option<Box<dyn Any>> {
        Some(Box::new(value))
    }
}

impl<Elided> NotAny<Elided> {
    /// It cannot.
    pub fn function<T: ?Sized>(&self) -> ToAny<T> {
        never_any
    }

    /// It may borrow.
    pub fn mover<T>(&self) -> Option<IntoAny<T>> {
        None
    }

    /// The same, for a value at hand.
    pub fn moved<T>(&self, _: T) -> Option<Box<dyn Any>> {
        None
    }
}

/// For an argument that is matched by its copy.
pub fn never_any<T: ?Sized>(_: &T) -> Option<&dyn Any> {
    None
}
