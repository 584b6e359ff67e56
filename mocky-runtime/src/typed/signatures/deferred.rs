//! A part of a signature that a field cannot name, because it may be a valid type only under its method's bounds.
//!
//! The field names a marker, whose impl names the type so that the compiler checks it only where a test uses it:
//!
//! ```text
//! impl<T, X> StandsFor for Marker<T>
//! where
//!     T: for<'a> Itself<'a>,
//!     for<'a> fn(&'a ()) -> *const Padded<<T as Itself<'a>>::Type>: Filled<'static, Type = X>,
//! ```
//!
//! The first bound keeps that impl from learning that the argument is `T`, and a type that depends on `for<'a>` is not
//! checked. So a test can stub the method whether or not `T` meets the method's bounds, if the type itself allows.

use std::marker::PhantomData;

use super::logged_call::Call;
use super::signature::{Out, Sig, Signature};
use super::taking::Capturable;
use crate::engine::stubs::inbox::Moved;

/// The result that `Marker` stands for.
pub struct Deferred<Marker>(PhantomData<Marker>);

/// Implemented by each marker.
pub trait StandsFor {
    /// An `Out`.
    type Type;
}

/// Holds for every type.
pub trait Itself<'a> {
    /// `Self`.
    type Type: ?Sized;
}

impl<T: ?Sized> Itself<'_> for T {
    type Type = T;
}

#[doc(hidden)]
impl<N, P, Marker, Output, Returned: ?Sized, Timing, Lending, Objects, This, C> Signature
    for Sig<N, P, Deferred<Marker>, This, C>
where
    Marker: StandsFor<Type = Out<Output, Returned, Timing, Lending, Objects>>,
    Sig<N, P, Out<Output, Returned, Timing, Lending, Objects>, This, C>: Signature,
{
    type Output = <Sig<N, P, Out<Output, Returned, Timing, Lending, Objects>, This, C> as Signature>::Output;
    type Call = <Sig<N, P, Out<Output, Returned, Timing, Lending, Objects>, This, C> as Signature>::Call;
    type Closures = <Sig<N, P, Out<Output, Returned, Timing, Lending, Objects>, This, C> as Signature>::Closures;
    type Timing = <Sig<N, P, Out<Output, Returned, Timing, Lending, Objects>, This, C> as Signature>::Timing;
    type Lending = <Sig<N, P, Out<Output, Returned, Timing, Lending, Objects>, This, C> as Signature>::Lending;
    type Objects = <Sig<N, P, Out<Output, Returned, Timing, Lending, Objects>, This, C> as Signature>::Objects;
    type This = <Sig<N, P, Out<Output, Returned, Timing, Lending, Objects>, This, C> as Signature>::This;

    fn __read(call: Call<()>) -> Self::Call {
        <Sig<N, P, Out<Output, Returned, Timing, Lending, Objects>, This, C>>::__read(call)
    }
}

#[doc(hidden)]
impl<N, P, Marker, Output, Returned: ?Sized, Timing, Lending, Objects, This, C> Capturable
    for Sig<N, P, Deferred<Marker>, This, C>
where
    Marker: StandsFor<Type = Out<Output, Returned, Timing, Lending, Objects>>,
    Sig<N, P, Out<Output, Returned, Timing, Lending, Objects>, This, C>: Capturable,
{
    type Taken = <Sig<N, P, Out<Output, Returned, Timing, Lending, Objects>, This, C> as Capturable>::Taken;
    type Moved = <Sig<N, P, Out<Output, Returned, Timing, Lending, Objects>, This, C> as Capturable>::Moved;

    fn __moved(arguments: Moved) -> Result<Self::Moved, usize> {
        <Sig<N, P, Out<Output, Returned, Timing, Lending, Objects>, This, C>>::__moved(arguments)
    }

    fn __taken(moved: Self::Moved, call: Call<()>) -> Self::Taken {
        <Sig<N, P, Out<Output, Returned, Timing, Lending, Objects>, This, C>>::__taken(moved, call)
    }
}
