//! The traits that generated mocks implement, so that free functions can take them.

use std::sync::Arc;

use super::handle::Handle;
use crate::engine::state::double::Double;
use crate::engine::state::info::Info;
use crate::value::arity::for_each_arity;

/// A type that `#[mocky]` or `mock!` generated. It names what [`class`](crate::class()) accepts.
///
/// ```
/// #[mocky::mocky]
/// trait Clock {
///     fn epoch() -> u64;
/// }
///
/// fn built<M: mocky::Mock>() -> usize {
///     mocky::class::<M>().count()
/// }
/// assert_eq!(built::<MockClock>(), 0);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a mock type",
    note = "name the `Mock..` struct that `#[mocky]` generated, not the real type"
)]
pub trait Mock: Doubles + Sized + 'static {
    #[doc(hidden)]
    const __INFO: &'static Info;

    #[doc(hidden)]
    fn __assemble(handle: Handle) -> Self;
}

/// A mock, a class or spy guard or a lone recorder; or a reference, pointer, tuple or list of them.
///
/// ```
/// let (open, close) = (mocky::function!(fn()), mocky::function!(fn()));
/// mocky::verify(&open);
/// mocky::verify((&open, &close));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a mock, a class or a spy",
    note = "pass `&mock`, `&class`, `&spy`, or a tuple of them; one recorder has methods of its own, such as `reset()`"
)]
pub trait Doubles {
    #[doc(hidden)]
    fn __gather(&self, into: &mut Gathered);
}

/// The cores behind a [`Doubles`].
pub struct Gathered(pub(crate) Vec<Arc<Double>>);

impl Gathered {
    /// Adds a handle's core.
    pub fn add(&mut self, handle: &Handle) {
        self.0.push(Arc::clone(&handle.double));
    }
}

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Doubles + ?Sized> Doubles for $pointer {
            fn __gather(&self, into: &mut Gathered) {
                T::__gather(self, into);
            }
        }
    )*};
}

pointers!(&T, &mut T, Box<T>, Arc<T>, std::rc::Rc<T>);

macro_rules! lists {
    ($([$($generics:tt)*] $list:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Doubles, $($generics)*> Doubles for $list {
            fn __gather(&self, into: &mut Gathered) {
                self.iter().for_each(|one| one.__gather(into));
            }
        }
    )*};
}

lists!([] [T], [] Vec<T>, [const N: usize] [T; N]);

macro_rules! tuples {
    // An assertion on no mocks would always pass.
    () => {};
    ($(($one:ident $_matcher:ident $name:ident $_how:ident))+) => {
        #[diagnostic::do_not_recommend]
        impl<$($one: Doubles),+> Doubles for ($($one,)+) {
            fn __gather(&self, into: &mut Gathered) {
                let ($($name,)+) = self;
                $($name.__gather(into);)+
            }
        }
    };
}

for_each_arity!(tuples);

/// The cores of what the test passed, without a class's instances.
pub(crate) fn named_by(doubles: &dyn Doubles) -> Vec<Arc<Double>> {
    let mut gathered = Gathered(Vec::new());
    doubles.__gather(&mut gathered);
    gathered.0
}
