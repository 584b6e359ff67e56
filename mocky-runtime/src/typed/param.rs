//! Parameters as types: what the log owns of each, and what a closure is given.

use std::marker::PhantomData;

use crate::value::lifetimes::Filled;

/// One parameter.
pub trait Param {
    /// The form that the log holds.
    type Owned: ?Sized;
}

/// A parameter's live type, given the lifetime of its outer reference and of any borrow inside.
///
/// The defaulted parameter brings the bound `'inner: 'outer` into every impl, which `for<..>` cannot spell.
pub trait At<'outer, 'inner, Implied = &'outer &'inner ()> {
    /// That type.
    type Live;
}

/// A parameter that has a live type for all lifetimes.
pub trait LiveParam: for<'outer, 'inner> At<'outer, 'inner> + 'static {}
impl<P: for<'outer, 'inner> At<'outer, 'inner> + 'static> LiveParam for P {}

pub(crate) type Live<'outer, 'inner, P> = <P as At<'outer, 'inner>>::Live;

/// By value, with no borrow.
pub struct Val<T>(PhantomData<T>);
/// `&T`, with no borrow inside.
pub struct Ref<T: ?Sized>(PhantomData<T>);
/// `&mut T`, with no borrow inside.
pub struct Mut<T: ?Sized>(PhantomData<T>);
/// By value, of the type in `F`.
pub struct ValOf<F>(PhantomData<F>);
/// A reference to the type in `F`.
pub struct RefOf<F>(PhantomData<F>);
/// Live as `P`, but owned as `O`. `P` is `()` where the closures are written out.
pub struct As<P, O: ?Sized>(PhantomData<(P, O)>);

impl<T> Param for Val<T> {
    type Owned = T;
}

impl<T: ToOwned + ?Sized> Param for Ref<T> {
    type Owned = T::Owned;
}

impl<T: ToOwned + ?Sized> Param for Mut<T> {
    type Owned = T::Owned;
}

impl<F: Filled<'static>> Param for ValOf<F> {
    type Owned = F::Type;
}

impl<F: Filled<'static>> Param for RefOf<F> {
    type Owned = F::Type;
}

impl<P, O: ?Sized> Param for As<P, O> {
    type Owned = O;
}

impl<T> At<'_, '_> for Val<T> {
    type Live = T;
}

impl<'outer, T: ?Sized + 'static> At<'outer, '_> for Ref<T> {
    type Live = &'outer T;
}

impl<'outer, T: ?Sized + 'static> At<'outer, '_> for Mut<T> {
    type Live = &'outer mut T;
}

impl<'inner, F: Filled<'inner, Type: Sized>> At<'_, 'inner> for ValOf<F> {
    type Live = F::Type;
}

impl<'outer, 'inner, F: Filled<'inner, Type: 'inner>> At<'outer, 'inner> for RefOf<F> {
    type Live = &'outer F::Type;
}

impl<'outer, 'inner, P: At<'outer, 'inner>, O: ?Sized> At<'outer, 'inner> for As<P, O> {
    type Live = P::Live;
}
