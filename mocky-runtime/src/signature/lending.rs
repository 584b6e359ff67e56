//! What `lends` accepts for a signature, and how it is kept.

use std::any::Any;
use std::borrow::{Borrow, BorrowMut};
use std::marker::PhantomData;

use crate::store::bound::Bound;

/// The result borrows nothing from the mock.
pub struct NoLoan;
/// The result holds a `&T`. Unless `T` is `PORTABLE` between threads, the value stays with the test's thread.
pub struct LendRef<T: ?Sized, const PORTABLE: bool = true>(PhantomData<T>);
/// The result holds a `&mut T`.
pub struct LendMut<T: ?Sized, const PORTABLE: bool = true>(PhantomData<T>);
/// `L`, taking exactly a `Box<T>`, so that a box of a concrete type coerces to a trait object.
pub struct LendBoxed<L, T: ?Sized>(PhantomData<(L, T)>);

/// A lent value with its type erased.
pub enum Loan {
    /// A `Box<dyn Lender<T>>`.
    Shared(Box<dyn Any + Send + Sync>),
    /// A `Box<dyn LenderMut<T>>`.
    Unique(Box<dyn Any + Send>),
}

/// Accepts a `V` to lend.
#[diagnostic::on_unimplemented(
    message = "this method cannot lend this value",
    note = "`lends` takes the owned form of a `&T` or `&mut T` that the result borrows from `self`, \
            bare or in an `Option` or `Result`",
    note = "for any other result, use `returns` or `answers`"
)]
pub trait Lends<V> {
    /// Erases it.
    fn loan(value: V) -> Loan;
}

pub(crate) trait Lender<T: ?Sized>: Send + Sync {
    fn lend(&self) -> Option<&T>;
}

pub(crate) trait LenderMut<T: ?Sized>: Send {
    fn lend(&mut self) -> Option<&mut T>;
}

struct Portable<V>(V);

impl<T: ?Sized, V: Borrow<T> + Send + Sync> Lender<T> for Portable<V> {
    fn lend(&self) -> Option<&T> {
        Some(self.0.borrow())
    }
}

impl<T: ?Sized, V: Borrow<T>> Lender<T> for Bound<V> {
    fn lend(&self) -> Option<&T> {
        self.get().map(V::borrow)
    }
}

impl<T: ?Sized, V: BorrowMut<T> + Send> LenderMut<T> for Portable<V> {
    fn lend(&mut self) -> Option<&mut T> {
        Some(self.0.borrow_mut())
    }
}

impl<T: ?Sized, V: BorrowMut<T>> LenderMut<T> for Bound<V> {
    fn lend(&mut self) -> Option<&mut T> {
        self.get_mut().map(V::borrow_mut)
    }
}

macro_rules! loans {
    ($($marker:ty, [$($bounds:tt)*] => $variant:ident $lender:ident $keep:path;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: ?Sized + 'static, V: $($bounds)* + 'static> Lends<V> for $marker {
            fn loan(value: V) -> Loan {
                let lender: Box<dyn $lender<T>> = Box::new($keep(value));
                Loan::$variant(Box::new(lender))
            }
        }
    )*};
}

loans! {
    LendRef<T, true>, [Borrow<T> + Send + Sync] => Shared Lender Portable;
    LendRef<T, false>, [Borrow<T>] => Shared Lender Bound::new;
    LendMut<T, true>, [BorrowMut<T> + Send] => Unique LenderMut Portable;
    LendMut<T, false>, [BorrowMut<T>] => Unique LenderMut Bound::new;
}

impl<L: Lends<Box<T>>, T: ?Sized> Lends<Box<T>> for LendBoxed<L, T> {
    fn loan(value: Box<T>) -> Loan {
        L::loan(value)
    }
}

/// Finds a type's auto traits as constants: the inherent ones win where their bounds hold.
pub struct Auto<T: ?Sized>(PhantomData<T>);

/// The answers where they do not.
pub trait NotAuto {
    /// Not `Send`.
    const SEND: bool = false;
    /// Not both `Send` and `Sync`.
    const SHARED: bool = false;
}

impl<T: ?Sized> NotAuto for Auto<T> {}

impl<T: ?Sized + Send> Auto<T> {
    /// `Send`.
    pub const SEND: bool = true;
}

impl<T: ?Sized + Send + Sync> Auto<T> {
    /// `Send` and `Sync`.
    pub const SHARED: bool = true;
}
