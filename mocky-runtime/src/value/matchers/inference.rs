//! A default for a type that the test leaves open, such as that in `with(None)`.
//!
//! An `Option<&str>` argument takes both `Some("a")` and `Some(String::new())`, so no impl says what a `None` holds.
//! But the compiler looks for an associated type among a trait object's own bounds before it tries any impl. So this
//! type always exists, and working it out makes `V` a `T` if it can still be one:
//!
//! ```text
//! <dyn Prefer<T, Nothing = ()> as Prefer<V>>::Nothing
//! ```
//!
//! Both ways give `()`, so only inference can tell them apart.

/// Holds for everything.
pub trait Prefer<T: ?Sized> {
    /// `()`
    type Nothing;
}

impl<Any: ?Sized, T: ?Sized> Prefer<T> for Any {
    type Nothing = ();
}

/// Holds for every value. It only lets the compiler take a type that is left open, as in a bare `None`, from `T`.
pub trait Hint<T: ?Sized> {}

// A bound waits until its `Self` type is known. These two wait for the value's type and then for the argument's, so
// that neither is guessed from the other.
#[doc(hidden)]
impl<V, T: DefaultFor<V> + ?Sized> Hint<T> for V {}

/// Holds for every type, and makes `V` that type if it can still be.
pub trait DefaultFor<V> {}

// The bound must not be `dyn Prefer<..>: Prefer<V>`, which the compiler may find ambiguous just as `V` is inferred.
impl<T: ?Sized, V> DefaultFor<V> for T where <dyn Prefer<T, Nothing = ()> as Prefer<V>>::Nothing: Copy {}
