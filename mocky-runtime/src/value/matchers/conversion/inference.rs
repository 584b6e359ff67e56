//! A default for a type that the test leaves open, such as that in `with(None)`.
//!
//! An `Option<&str>` argument takes both `Some("a")` and `Some(String::new())`, so no impl says what a `None` holds.
//! But today's trait solver looks for an associated type among a trait object's own bounds before it tries any impl.
//! So this type always exists, and working it out makes `V` a `T` if it can still be one:
//!
//! ```text
//! <dyn Prefer<T, Nothing = ()> as Prefer<V>>::Nothing
//! ```
//!
//! The next solver has no such preference, and no other that a bound can reach, so there an open type must be written.
//! It would even find this type ambiguous for a known `V` with a lifetime in it. The type therefore sits under a
//! `for<'a>` that nothing looks into, where only today's solver works it out.

/// Holds for everything.
pub trait Prefer<'a, T: ?Sized> {
    /// `()`
    type Nothing;
}

impl<Any: ?Sized, T: ?Sized> Prefer<'_, T> for Any {
    type Nothing = ();
}

/// Holds without a look at `T`.
pub trait Ignores<T> {}
impl<T> Ignores<T> for () {}

/// Holds for every value. It only lets the compiler take a type that is left open, as in a bare `None`, from `T`.
pub trait Hint<T: ?Sized> {}

// A bound waits until its `Self` type is known. These two wait for the value's type and then for the argument's, so
// that neither is guessed from the other.
#[doc(hidden)]
impl<V, T: DefaultFor<V> + ?Sized> Hint<T> for V {}

/// Holds for every type, and makes `V` that type if it can still be.
pub trait DefaultFor<V> {}

impl<T: ?Sized, V> DefaultFor<V> for T where
    (): Ignores<for<'a> fn(<dyn Prefer<'a, T, Nothing = ()> as Prefer<'a, V>>::Nothing)>
{
}
