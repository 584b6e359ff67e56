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

ladder!(<Elided> AsAny NotAny);

impl<T: 'static> AsAny<Unborrowed<T>> {
    /// It can be shown.
    pub fn function(&self) -> ToAny<T> {
        |live| Some(live)
    }
}

impl<Elided> NotAny<Elided> {
    /// It cannot.
    pub fn function<T: ?Sized>(&self) -> ToAny<T> {
        never_any
    }
}

/// For an argument that is matched by its copy.
pub fn never_any<T: ?Sized>(_: &T) -> Option<&dyn Any> {
    None
}
