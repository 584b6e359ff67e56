//! Keeps the arguments that a method's future cannot hold as they are, so that its answer can wait for the first poll.
//!
//! Each probe's `Elided` is `fn(&()) -> *const Type`, which shows whether the type hides a lifetime. If it does, the
//! last rung says that the argument cannot wait, and its other methods are there only so that the code compiles.

use std::borrow::Borrow;
use std::sync::{Mutex, PoisonError};

use crate::value::Value;
use crate::value::probes::ladder::ladder;
use crate::value::probes::record::Unborrowed;

const CHECKED: &str = "an argument waits only if `can_wait` said so";

/// The arguments between the call and the poll. The mutex is never locked. It is there to be `Sync`.
pub struct Waiting<T>(Mutex<T>);

impl<T> Waiting<T> {
    /// Takes them at the call.
    pub fn new(arguments: T) -> Self {
        Self(Mutex::new(arguments))
    }

    /// Gives them back.
    pub fn end(self) -> T {
        self.0.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

ladder!(<Elided> ByMove NotByMove);

impl<T> ByMove<Unborrowed<T>> {
    /// An argument that borrows nothing can move into any future.
    pub fn can_wait(&self) -> bool {
        true
    }

    /// The argument, on its way in or out.
    pub fn pass(&self, argument: T) -> T {
        argument
    }

    /// The same.
    pub fn restore(&self, argument: T) -> T {
        argument
    }
}

impl<S> NotByMove<S> {
    /// It hides a borrow.
    pub fn can_wait(&self) -> bool {
        false
    }

    /// Never called.
    pub fn pass<T>(&self, _: T) {}

    /// Never called.
    pub fn restore<T>(&self, (): ()) -> T {
        unreachable!("{CHECKED}")
    }
}

ladder!(<Elided> ByCopy NotByCopy);

impl<T: ToOwned<Owned: 'static> + ?Sized> ByCopy<Unborrowed<T>> {
    /// A shared borrow can be served from the log's copy, if that is `Sync`. Any other may be a cell that the answer
    /// means to change.
    pub fn can_wait(&self, copy: &Value<'static>) -> bool {
        Self::find(copy).is_some()
    }

    /// Borrows the copy.
    pub fn restore<'v>(&self, copy: &'v Value<'static>) -> &'v T {
        Self::find(copy).expect(CHECKED)
    }

    fn find<'v>(copy: &'v Value<'static>) -> Option<&'v T> {
        match copy {
            Value::Snapshot(snapshot) => snapshot.shared()?.downcast_ref::<T::Owned>().map(Borrow::borrow),
            _ => None,
        }
    }
}

impl<S> NotByCopy<S> {
    /// It hides a borrow, or is not `Clone`.
    pub fn can_wait(&self, _: &Value<'static>) -> bool {
        false
    }

    /// Never called.
    pub fn restore<T>(&self, _: &Value<'static>) -> T {
        unreachable!("{CHECKED}")
    }
}
