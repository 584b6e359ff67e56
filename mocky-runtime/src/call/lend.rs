//! Serving `lends`.

use std::sync::{Arc, PoisonError};

use super::Invocation;
use crate::double::Slot;
use crate::handle::Handle;
use crate::signature::lending::{Lender, LenderMut};
use crate::sync::lock;
use crate::table::stub::Answer;

impl Invocation<'_> {
    /// Borrows the lent value for as long as `owner`, the mock's own recorder. A spy has none, and lends for good.
    #[track_caller]
    pub fn lent<'s, T: ?Sized + 'static>(&self, owner: Option<&'s Slot>) -> &'s T {
        let lender: Option<&Box<dyn Lender<T>>> = match (self.stub.as_ref().map(|stub| &stub.answer), owner) {
            (Some(Answer::Lent(index)), Some(owner)) => owner.double.arena.get(*index),
            (Some(Answer::LentForever(value)), _) => (*value as &dyn std::any::Any).downcast_ref(),
            _ => None,
        };
        let Some(lender) = lender else { self.mistyped() };
        self.on_its_thread(lender.lend())
    }

    /// Moves the lent value into `handle` on first use, since only `&mut` of one handle can prove it is unshared.
    #[track_caller]
    pub fn lent_mut<'s, T: ?Sized + 'static>(&self, handle: &'s mut Handle) -> &'s mut T {
        let Some(stub) = &self.stub else { self.mistyped() };
        let Answer::LentMutably(unclaimed) = &stub.answer else { self.mistyped() };
        let borrowed = handle.borrowed.get_or_insert_default().get_mut().unwrap_or_else(PoisonError::into_inner);
        let claimed = lock(unclaimed).take();
        borrowed.extend(claimed.map(|value| (Arc::clone(stub), value)));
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
