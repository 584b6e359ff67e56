//! Operations on whole mocks. They are free functions so that no method name is reserved.

mod assertions;
mod control;

use std::sync::Arc;

use crate::double::{Distinct, Double, Role, Slot};
use crate::signature::for_each_arity;

pub use assertions::{assert_no_other_calls, assert_stubs_used, take_failures, verify};
pub use control::{clear_calls, lenient, named, reset};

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
    pub fn add(&mut self, handle: &crate::handle::Handle) {
        self.0.push(Arc::clone(&handle.double));
    }
}

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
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
        impl<$($one: Doubles),+> Doubles for ($($one,)+) {
            fn __gather(&self, into: &mut Gathered) {
                let ($($name,)+) = self;
                $($name.__gather(into);)+
            }
        }
    };
}

for_each_arity!(tuples);

fn named_by(doubles: &dyn Doubles) -> Vec<Arc<Double>> {
    let mut gathered = Gathered(Vec::new());
    doubles.__gather(&mut gathered);
    gathered.0
}

/// Each double once, with every class followed by its instances.
pub(crate) fn gather(doubles: &dyn Doubles) -> Vec<Arc<Double>> {
    let mut all = Distinct::default();
    for double in &named_by(doubles) {
        all.add(double);
        if let Role::Class(_) = double.role {
            let instances = double.instances().all();
            for instance in &instances {
                all.add(instance);
            }
        }
    }
    all.doubles
}

fn slots_of(doubles: &[Arc<Double>]) -> Vec<Slot> {
    let mut slots = Vec::new();
    for double in doubles {
        slots.append(&mut double.slots());
    }
    slots
}
