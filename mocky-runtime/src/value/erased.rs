//! Cloning, printing and handing back values whose type only the caller knows.

use std::any::Any;
use std::fmt;

pub(crate) type CloneFn = fn(&dyn Any, &mut dyn Any);
pub(crate) type PrintFn = fn(&dyn Any, &mut fmt::Formatter<'_>) -> fmt::Result;

pub(crate) fn clone_as<T: Clone + 'static>(value: &dyn Any, slot: &mut dyn Any) {
    if let Some(value) = value.downcast_ref::<T>() {
        fill(slot, value.clone());
    }
}

pub(crate) fn print_as<T: fmt::Debug + 'static>(value: &dyn Any, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match value.downcast_ref::<T>() {
        Some(value) => value.fmt(f),
        None => Ok(()),
    }
}

/// Puts `value` in `slot` if that is an `Option<T>`. This is how erased code hands back a typed value without a box.
pub(crate) fn fill<T: 'static>(slot: &mut dyn Any, value: T) {
    if let Some(slot) = slot.downcast_mut::<Option<T>>() {
        *slot = Some(value);
    }
}
