//! Results for calls that no stub answers.

use std::any::Any;

use crate::value::erased::fill;
use crate::value::probes::ladder::ladder;

/// Writes a default into an `Option` of the result type, and says whether there was one.
pub type WriteDefault = fn(&mut dyn Any) -> bool;

/// For a result that is `Default`.
pub(crate) fn write_default<R: Default + 'static>(slot: &mut dyn Any) -> bool {
    fill(slot, R::default());
    true
}

/// For a `Result` whose `Ok` side is `Default`.
fn write_ok<T: Default + 'static, E: 'static>(slot: &mut dyn Any) -> bool {
    fill(slot, Ok::<T, E>(T::default()));
    true
}

/// For any other result.
fn write_nothing(_: &mut dyn Any) -> bool {
    false
}

ladder!(<R> Defaults DefaultsToOk NeverDefaults);

impl<R: Default + 'static> Defaults<R> {
    /// Picks `write_default`.
    pub fn writer(&self) -> WriteDefault {
        write_default::<R>
    }
}

impl<T: Default + 'static, E: 'static> DefaultsToOk<Result<T, E>> {
    /// Picks `write_ok`.
    pub fn writer(&self) -> WriteDefault {
        write_ok::<T, E>
    }
}

impl<R> NeverDefaults<R> {
    /// Picks `write_nothing`.
    pub fn writer(&self) -> WriteDefault {
        write_nothing
    }
}
