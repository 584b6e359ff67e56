//! The values that a stub was given, each kept as its type allows: cloned or moved out, for any thread or for one.

use std::any::Any;
use std::marker::PhantomData;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::variant::Variant;
use crate::value::erased::{CloneFn, fill};
use crate::value::store::{Lease, Store};

/// Moves a stored value into an `Option` of the result type. It is false if the value is gone.
type TakeFn = fn(&mut Lease<'_>, &mut dyn Any) -> bool;

/// One value for a stub to give.
#[derive(Clone)]
pub struct Supplied {
    pub(crate) store: Arc<Store>,
    pub(crate) take: TakeFn,
    pub(crate) clone: Option<CloneFn>,
    pub(crate) is_error: bool,
}

/// Values to give in turn. The last is given again if it can be cloned.
pub(crate) struct Series {
    values: Vec<Supplied>,
    given: AtomicUsize,
}

impl Series {
    /// `values` is not empty.
    pub(crate) fn new(values: Vec<Supplied>) -> Self {
        Self { values, given: AtomicUsize::new(0) }
    }

    /// The next call's value, and how to clone it if later calls need it too.
    pub(crate) fn advance(&self) -> (&Supplied, Option<CloneFn>) {
        let position = self.given.fetch_add(1, Ordering::Relaxed);
        let last = self.values.len() - 1;
        let value = &self.values[position.min(last)];
        (value, value.clone.filter(|_| position >= last))
    }
}

/// The inside of a variant `V`, stored as an `Option` so that it can be moved out.
pub(crate) struct Stored<V>(Store, PhantomData<V>);

impl<V: Variant> Stored<V> {
    pub(crate) fn portable(part: V::Part) -> Self
    where
        V::Part: Send,
    {
        Self(Store::exclusive(Box::new(Some(part))), PhantomData)
    }

    pub(crate) fn local(part: V::Part) -> Self {
        Self(Store::local(Box::new(Some(part))), PhantomData)
    }

    pub(crate) fn once(self) -> Supplied {
        let take: TakeFn = |lease, slot| {
            let Some(part) = lease.get_mut::<Option<V::Part>>().take() else { return false };
            fill(slot, V::output(part));
            true
        };
        Supplied { store: Arc::new(self.0), take, clone: None, is_error: V::IS_ERROR }
    }

    pub(crate) fn repeated(self) -> Supplied
    where
        V::Part: Clone,
    {
        let clone: CloneFn = |stored, slot| {
            if let Some(Some(part)) = stored.downcast_ref::<Option<V::Part>>() {
                fill(slot, V::output(part.clone()));
            }
        };
        Supplied { clone: Some(clone), ..self.once() }
    }
}
