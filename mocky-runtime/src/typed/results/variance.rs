//! Shortening a stub's `'static` value to the lifetimes of the signature, where its type allows that.
//!
//! A stub for `fn name(&self) -> Cow<'_, str>` holds a `Cow<'static, str>`, which the call can simply return. For a
//! `Cell<&str>` the same line would not compile, and would take the whole mock with it. So generated code asks first:
//!
//! ```text
//! Variance::<fn(Cow<'static, str>) -> Cow<'a, str>, _>(identity, PhantomData).conversion()   // Some, or None
//! ```

use std::marker::PhantomData;

/// Finds out whether a type is covariant, which no bound can say.
///
/// `Have` is an identity function on the `'static` type, and `Want` one that returns it with shorter lifetimes.
/// Method lookup lets the receiver be a subtype, so the inherent method applies just when `Have` is one of `Want`.
pub struct Variance<Want, Have>(pub Have, pub PhantomData<fn(Want) -> Want>);

impl<F> Variance<F, F> {
    /// It is covariant.
    pub fn conversion(self) -> Option<F> {
        Some(self.0)
    }
}

/// The method that applies otherwise.
pub trait Invariant<Want> {
    /// It is not covariant.
    fn conversion(self) -> Option<Want>;
}

impl<Want, Have> Invariant<Want> for &Variance<Want, Have> {
    fn conversion(self) -> Option<Want> {
        None
    }
}
