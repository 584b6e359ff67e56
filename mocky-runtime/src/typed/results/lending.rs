//! What `lends` accepts for a signature, how it is kept, and how a call borrows it.

use std::any::Any;
use std::borrow::{Borrow, BorrowMut};
use std::marker::PhantomData;
use std::sync::{Arc, Mutex};

use crate::engine::state::double::Role;
use crate::engine::state::slot::Slot;
use crate::engine::stubs::stub::{Answer, Stub};
use crate::typed::driver::typed_call::TypedCall;
use crate::typed::mock::handle::Handle;
use crate::value::store::bound::Bound;
use crate::value::sync::lock;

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

impl Loan {
    pub(crate) fn into_answer(self, slot: &Slot) -> Answer {
        match (self, slot.double.role) {
            (Self::Unique(value), _) => Answer::LentMutably(Mutex::new(Some(value))),
            (Self::Shared(value), Role::Mock) => Answer::Lent(slot.double.arena().push(value)),
            (Self::Shared(value), _) => Answer::Leaked(Box::leak(value)),
        }
    }
}

/// The method's result borrows from the mock, and `V` is an owner of what it borrows.
#[diagnostic::on_unimplemented(
    message = "this method cannot lend this value",
    note = "`lends` takes the owned form of a `&T` or `&mut T` that the result borrows from `self`, \
            bare or in an `Option` or `Result`",
    note = "for any other result, use `returns` or `answers`"
)]
pub trait Lends<V> {
    #[doc(hidden)]
    fn loan(value: V) -> Loan;
}

trait Lender<T: ?Sized>: Send + Sync {
    fn lend(&self) -> Option<&T>;
}

trait LenderMut<T: ?Sized>: Send {
    fn lend(&mut self) -> Option<&mut T>;
}

struct AnyThread<V>(V);

impl<T: ?Sized, V: Borrow<T> + Send + Sync> Lender<T> for AnyThread<V> {
    fn lend(&self) -> Option<&T> {
        Some(self.0.borrow())
    }
}

impl<T: ?Sized, V: Borrow<T>> Lender<T> for Bound<V> {
    fn lend(&self) -> Option<&T> {
        self.get().map(V::borrow)
    }
}

impl<T: ?Sized, V: BorrowMut<T> + Send> LenderMut<T> for AnyThread<V> {
    fn lend(&mut self) -> Option<&mut T> {
        Some(self.0.borrow_mut())
    }
}

impl<T: ?Sized, V: BorrowMut<T>> LenderMut<T> for Bound<V> {
    fn lend(&mut self) -> Option<&mut T> {
        self.get_mut().map(V::borrow_mut)
    }
}

/// A value, and the function that views it as what is lent.
struct Viewed<V, View>(V, View);

impl<T: ?Sized, V: Send + Sync> Lender<T> for Viewed<V, fn(&V) -> &T> {
    fn lend(&self) -> Option<&T> {
        Some((self.1)(&self.0))
    }
}

impl<T: ?Sized, V: Send> LenderMut<T> for Viewed<V, fn(&mut V) -> &mut T> {
    fn lend(&mut self) -> Option<&mut T> {
        Some((self.1)(&mut self.0))
    }
}

pub(super) fn lend_as<V: Send + Sync + 'static, T: ?Sized + 'static>(value: V, view: fn(&V) -> &T) -> Loan {
    let lender: Box<dyn Lender<T>> = Box::new(Viewed(value, view));
    Loan::Shared(Box::new(lender))
}

pub(super) fn lend_mut_as<V: Send + 'static, T: ?Sized + 'static>(value: V, view: fn(&mut V) -> &mut T) -> Loan {
    let lender: Box<dyn LenderMut<T>> = Box::new(Viewed(value, view));
    Loan::Unique(Box::new(lender))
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
    LendRef<T, true>, [Borrow<T> + Send + Sync] => Shared Lender AnyThread;
    LendRef<T, false>, [Borrow<T>] => Shared Lender Bound::new;
    LendMut<T, true>, [BorrowMut<T> + Send] => Unique LenderMut AnyThread;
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

impl TypedCall {
    /// Borrows the lent value for as long as `owner`, the receiver's handle. A spy has none, and leaks the value.
    #[track_caller]
    pub fn lent<'s, T: ?Sized + 'static>(&self, owner: Option<&'s Handle>) -> &'s T {
        let lender: Option<&Box<dyn Lender<T>>> = match (self.stub_answer(), owner) {
            (Some(Answer::Lent(index)), Some(owner)) => owner.double.arena().get(*index),
            (Some(Answer::Leaked(value)), _) => (*value as &dyn Any).downcast_ref(),
            (Some(Answer::Mock(_)), owner) => self.lent_mock(owner).and_then(<dyn Any>::downcast_ref),
            _ => None,
        };
        let Some(lender) = lender else { self.mistyped() };
        self.on_its_thread(lender.lend())
    }

    /// The handle that `returns_mock` makes for `owner` to lend. The double cannot keep it, since that may be its own.
    fn lent_mock<'s>(&self, owner: Option<&'s Handle>) -> Option<&'s dyn Any> {
        let make = || match self.value(|_| false) {
            Loan::Shared(lender) => lender,
            Loan::Unique(_) => self.mistyped(),
        };
        match owner {
            Some(owner) => owner.loans().of(self.invocation.stub()?, &make),
            None => Some(Box::leak(make())),
        }
    }

    /// The value that `stub` lends mutably, unless a handle has it already.
    fn unclaimed(&self, stub: &Stub) -> Option<Box<dyn Any + Send>> {
        match &stub.answer {
            Answer::LentMutably(unclaimed) => lock(unclaimed).take(),
            _ => match self.value(|_| false) {
                Loan::Unique(lender) => Some(lender),
                Loan::Shared(_) => self.mistyped(),
            },
        }
    }

    /// Moves the lent value into `handle` on first use, since only `&mut` of one handle can prove it is unshared.
    #[track_caller]
    pub fn lent_mut<'s, T: ?Sized + 'static>(&self, handle: &'s mut Handle) -> &'s mut T {
        let Some(stub) = self.invocation.stub() else { self.mistyped() };
        let borrowed = handle.borrowed();
        if !borrowed.iter().any(|(lender, _)| Arc::ptr_eq(lender, stub)) {
            borrowed.extend(self.unclaimed(stub).map(|value| (Arc::clone(stub), value)));
        }
        let Some((_, value)) = borrowed.iter_mut().rfind(|(lender, _)| Arc::ptr_eq(lender, stub)) else {
            self.fail(&format!(
                "cannot be answered: the value lent at {} stays with the first handle that borrowed it mutably, and this \
                 is another clone; call through that handle, or `lends` another value first",
                stub.source.location
            ))
        };
        let Some(lender) = value.downcast_mut::<Box<dyn LenderMut<T>>>() else { self.mistyped() };
        self.on_its_thread(lender.lend())
    }

    #[track_caller]
    fn on_its_thread<T>(&self, lent: Option<T>) -> T {
        match lent {
            Some(value) => value,
            None => self.fail(
                "cannot be answered: the lent value cannot be shared between threads, and was written on another; \
                 make the call on that thread",
            ),
        }
    }
}
