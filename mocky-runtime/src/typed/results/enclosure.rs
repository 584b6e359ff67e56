//! Putting a value in the `Ok`, `Some` or pointer that a result has around it.
//!
//! A constructor may return `Self`, `io::Result<Self>` or `Shared<Self>` under any alias, so the macros cannot tell how
//! to wrap a new instance. They write `FindEnclosure::<Shared<Self>, Self, _>::IT.enclosure()`, and the compiler infers the
//! `_` as the path inwards: `Inside<Here>` if `Shared` is `Arc`.

use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;

use crate::value::probes::ladder::ladder;

/// A type with a `Leaf` inside. `Path` is inferred, which is how this sees through type aliases.
pub trait Encloses<Leaf, Path>: Sized {
    /// Wraps the leaf in `Ok`, `Some`, a pointer or several of them.
    fn wrap(leaf: Leaf) -> Self;
    /// The leaf, if there is one.
    fn peek(&self) -> Option<&Leaf>;
}

/// The type is the leaf.
pub struct Here;
/// The leaf is further in.
pub struct Inside<Path>(Path);

impl<Leaf> Encloses<Leaf, Here> for Leaf {
    fn wrap(leaf: Leaf) -> Self {
        leaf
    }

    fn peek(&self) -> Option<&Leaf> {
        Some(self)
    }
}

macro_rules! enclosures {
    ($([$($extra:ident)?] $outer:ty, $wrap:expr, |$this:ident| $inner:expr;)*) => {$(
        impl<T: Encloses<Leaf, Path>, Leaf, Path, $($extra)?> Encloses<Leaf, Inside<Path>> for $outer {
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

enclosures! {
    [] Option<T>, Some, |this| this.as_ref()?;
    [E] Result<T, E>, Ok, |this| this.as_ref().ok()?;
    [] Box<T>, Box::new, |this| &**this;
    [] Rc<T>, Rc::new, |this| &**this;
    [] Arc<T>, Arc::new, |this| &**this;
    [] Pin<Box<T>>, Box::pin, |this| &**this;
}

/// The two functions of an [`Encloses`] impl.
pub struct Enclosure<R, Leaf> {
    /// See [`Encloses::wrap`].
    pub wrap: fn(Leaf) -> R,
    /// See [`Encloses::peek`].
    pub peek: fn(&R) -> Option<&Leaf>,
}

ladder!(<R, Leaf, Path> FindEnclosure NoEnclosure);

impl<R: Encloses<Leaf, Path>, Leaf, Path> FindEnclosure<R, Leaf, Path> {
    /// `R` does enclose a `Leaf`.
    pub fn enclosure(&self) -> Option<Enclosure<R, Leaf>> {
        Some(Enclosure { wrap: R::wrap, peek: R::peek })
    }
}

impl<R, Leaf> NoEnclosure<R, Leaf, Here> {
    /// `R` only looked as if it did.
    pub fn enclosure(&self) -> Option<Enclosure<R, Leaf>> {
        None
    }
}
