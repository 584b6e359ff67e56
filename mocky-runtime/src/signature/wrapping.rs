//! Probes that turn what a stub has into what the signature returns.

use std::marker::PhantomData;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;

use crate::value::probe::ladder;

/// A type with a `Leaf` inside. `Route` is inferred, which is how this sees through type aliases.
pub trait Holds<Leaf, Route>: Sized {
    /// Wraps the leaf in `Ok`, `Some`, a pointer or several of them.
    fn wrap(leaf: Leaf) -> Self;
    /// The leaf, if there is one.
    fn peek(&self) -> Option<&Leaf>;
}

/// The type is the leaf.
pub struct Here;
/// The leaf is further in.
pub struct Inside<Route>(Route);

impl<Leaf> Holds<Leaf, Here> for Leaf {
    fn wrap(leaf: Leaf) -> Self {
        leaf
    }

    fn peek(&self) -> Option<&Leaf> {
        Some(self)
    }
}

macro_rules! holders {
    ($([$($extra:ident)?] $outer:ty, $wrap:expr, |$this:ident| $inner:expr;)*) => {$(
        impl<T: Holds<Leaf, Route>, Leaf, Route, $($extra)?> Holds<Leaf, Inside<Route>> for $outer {
            fn wrap(leaf: Leaf) -> Self {
                $wrap(T::wrap(leaf))
            }

            fn peek(&self) -> Option<&Leaf> {
                let $this = self;
                T::peek($inner)
            }
        }
    )*};
}

holders! {
    [] Option<T>, Some, |this| this.as_ref()?;
    [E] Result<T, E>, Ok, |this| this.as_ref().ok()?;
    [] Box<T>, Box::new, |this| &**this;
    [] Rc<T>, Rc::new, |this| &**this;
    [] Arc<T>, Arc::new, |this| &**this;
    [] Pin<Box<T>>, Box::pin, |this| &**this;
}

/// The two functions of a [`Holds`] impl.
pub struct Holder<R, Leaf> {
    /// See [`Holds::wrap`].
    pub wrap: fn(Leaf) -> R,
    /// See [`Holds::peek`].
    pub peek: fn(&R) -> Option<&Leaf>,
}

ladder!(<R, Leaf, Route> Hold CannotHold);

impl<R: Holds<Leaf, Route>, Leaf, Route> Hold<R, Leaf, Route> {
    /// `R` does hold a `Leaf`.
    pub fn holder(&self) -> Option<Holder<R, Leaf>> {
        Some(Holder { wrap: R::wrap, peek: R::peek })
    }
}

impl<R, Leaf> CannotHold<R, Leaf, Here> {
    /// `R` only looked as if it did.
    pub fn holder(&self) -> Option<Holder<R, Leaf>> {
        None
    }
}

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
