//! The real values behind the stand-ins that an answer is given.

use std::any::type_name;
use std::sync::Mutex;

use super::opaque::{Made, Opaque, Ticket};
use crate::value::Value;
use crate::value::probes::carrier::Carrier;
use crate::value::sync::lock;

/// Holds, during one call, the real values whose stand-ins an answer may return.
///
/// Each is in a carrier `C`, so that an async answer can hold the pool across an `await` whatever `T` is.
pub struct Pool<T, C> {
    load: fn(T) -> C,
    values: Mutex<Vec<Option<C>>>,
}

impl<T, C: Carrier<Cargo = T>> Pool<T, C> {
    /// `load` is the probe for a carrier, which only generated code can run.
    pub fn new(load: fn(T) -> C) -> Self {
        Self { load, values: Mutex::default() }
    }

    /// Swaps a value for its stand-in.
    pub fn put(&self, value: T, shown: Option<&Opaque>) -> Opaque {
        let mut values = lock(&self.values);
        values.push(Some((self.load)(value)));
        let stand_in = shown.cloned().unwrap_or_else(|| Opaque::argument(Value::unseen(type_name::<T>())));
        stand_in.with_ticket(Ticket { pool: self.address(), index: values.len() - 1 })
    }

    /// Swaps a stand-in for its value.
    pub fn redeem(&self, recipe: &Opaque) -> Made<T> {
        let ticket = recipe.ticket().filter(|ticket| ticket.pool == self.address());
        let carrier = ticket.and_then(|ticket| lock(&self.values).get_mut(ticket.index)?.take());
        let moved =
            "cannot hand back a value that is not known to be `Send`, because its answer moved to another thread";
        Made(carrier.map(|carrier| carrier.unload().ok_or_else(|| moved.to_owned())))
    }

    fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }
}
