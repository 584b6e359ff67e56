//! The guard over a spied function.

use std::any::TypeId;
use std::fmt;
use std::ops::Deref;

use super::installed::Installed;
use crate::api::recorder::Recorder;
use crate::typed::mock::doubles::{Doubles, Gathered};
use crate::typed::mock::spied::SpiedFn;

/// A guard over a spied function. It derefs to a [`Recorder`], calls through until stubbed, and restores the function
/// when it drops. A second spy on the same function covers the first while it lives.
///
/// To keep one in a struct, name its type with `#[mocky::spy(guard = Name)]`.
///
/// ```
/// #[mocky::spy]
/// fn roll() -> u8 {
///     4
/// }
///
/// let spy = spy_roll();
/// spy.returns(6);
/// assert_eq!(roll(), 6);
///
/// spy.restore();
/// assert_eq!(roll(), 4);
/// spy.resume();
/// assert_eq!(roll(), 6);
/// spy.assert_times(2);
/// ```
#[must_use = "a spy is uninstalled as soon as its guard drops; bind it with `let spy = ..`"]
pub struct Spy<S> {
    installed: Installed,
    recorder: Recorder<S>,
}

impl<S> Spy<S> {
    #[doc(hidden)]
    #[track_caller]
    pub fn __install(function: &'static SpiedFn, instantiation: TypeId) -> Self {
        let installed = Installed::spy(function, instantiation);
        Self { recorder: installed.handle.recorder(0), installed }
    }

    /// Uninstalls the spy, and keeps its stubs and log. See [`Spy`].
    pub fn restore(&self) {
        self.installed.set_active(false);
    }

    /// Puts a restored spy back. See [`Spy`].
    pub fn resume(&self) {
        self.installed.set_active(true);
    }
}

impl<S> Deref for Spy<S> {
    type Target = Recorder<S>;

    fn deref(&self) -> &Recorder<S> {
        &self.recorder
    }
}

impl<S> Doubles for Spy<S> {
    fn __gather(&self, into: &mut Gathered) {
        into.add(&self.installed.handle);
    }
}

impl<S> fmt::Debug for Spy<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Spy").field(&self.recorder).finish()
    }
}
