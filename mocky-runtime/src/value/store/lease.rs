//! A stored value, and the use of it.

use std::any::Any;
use std::cell::RefCell;

use super::bound::Bound;
use super::exclusive::{Denied, Exclusive};
use crate::value::log::scalar::Scalar;

/// A type-erased value, kept as its auto traits allow.
pub(crate) enum Store {
    /// A scalar or text. Cloning it runs none of the user's code, so that needs no lease.
    Plain(Box<dyn Any + Send + Sync>),
    Shared(Box<dyn Any + Send + Sync>),
    Exclusive(Exclusive),
    Local(Bound<RefCell<Option<Box<dyn Any>>>>),
}

impl Store {
    pub(crate) fn exclusive(value: Box<dyn Any + Send>) -> Self {
        Self::Exclusive(Exclusive::new(value))
    }

    /// For a value that is only ever cloned. The caller knows no more than that it is `Send`, but it may be plain.
    pub(crate) fn constant(value: Box<dyn Any + Send>) -> Self {
        match Scalar::boxed(value) {
            Ok(scalar) => Self::Plain(scalar),
            Err(value) => match value.downcast::<String>() {
                Ok(text) => Self::Plain(text),
                Err(value) => Self::exclusive(value),
            },
        }
    }

    pub(crate) fn local(value: Box<dyn Any>) -> Self {
        Self::Local(Bound::new(RefCell::new(Some(value))))
    }

    pub(crate) fn is_on_other_thread(&self) -> bool {
        matches!(self, Self::Local(bound) if bound.get().is_none())
    }

    /// Waits for any other thread that is using the value. No lock is held while the lease lives.
    pub(crate) fn lease(&self) -> Result<Lease<'_>, Denied> {
        Ok(Lease(match self {
            Self::Plain(value) | Self::Shared(value) => Leased::Shared(&**value),
            Self::Exclusive(home) => Leased::Exclusive(home, Some(home.take()?)),
            Self::Local(bound) => {
                let home = bound.get().ok_or(Denied::OtherThread)?;
                Leased::Local(home, Some(home.take().ok_or(Denied::Reentered)?))
            }
        }))
    }
}

/// The use of a stored value, which goes back when this drops, also in a panic.
pub struct Lease<'s>(Leased<'s>);

enum Leased<'s> {
    Shared(&'s dyn Any),
    Exclusive(&'s Exclusive, Option<Box<dyn Any + Send>>),
    Local(&'s RefCell<Option<Box<dyn Any>>>, Option<Box<dyn Any>>),
}

/// `Option::expect` would be compiled again for each closure.
fn mistyped() -> ! {
    unreachable!("a stored value is read by code made for its type")
}

impl Lease<'_> {
    pub(crate) fn any(&self) -> &dyn Any {
        match &self.0 {
            Leased::Shared(value) => *value,
            Leased::Exclusive(_, Some(value)) => &**value,
            Leased::Local(_, Some(value)) => &**value,
            _ => unreachable!("a lease holds its value until it drops"),
        }
    }

    pub(crate) fn any_mut(&mut self) -> &mut dyn Any {
        match &mut self.0 {
            Leased::Exclusive(_, Some(value)) => &mut **value,
            Leased::Local(_, Some(value)) => &mut **value,
            _ => unreachable!("what is changed in place is never stored as shared"),
        }
    }

    /// The value, as the type it was stored with.
    pub fn get<T: 'static>(&self) -> &T {
        let Some(value) = self.any().downcast_ref() else { mistyped() };
        value
    }

    /// The value, as the type it was stored with.
    pub fn get_mut<T: 'static>(&mut self) -> &mut T {
        let Some(value) = self.any_mut().downcast_mut() else { mistyped() };
        value
    }

    /// Moves out a value that was stored as an `Option<T>`.
    pub fn take<T: 'static>(&mut self) -> T {
        let Some(value) = self.get_mut::<Option<T>>().take() else {
            unreachable!("a one-time answer is claimed by one call")
        };
        value
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        match &mut self.0 {
            Leased::Shared(_) => {}
            Leased::Exclusive(home, value) => home.put_back(value.take()),
            Leased::Local(home, value) => *home.borrow_mut() = value.take(),
        }
    }
}
