//! A spy's or class's place in a scope.

use std::any::TypeId;
use std::panic::Location;
use std::sync::Arc;

use crate::engine::ownership::scope::{self, Key, Lapsed, Registry};
use crate::engine::state::double::{Double, Role};
use crate::engine::state::info::Info;
use crate::typed::failing::owner::new_double;
use crate::typed::mock::handle::{Handle, Purpose};
use crate::typed::mock::spied::SpiedFn;

/// Uninstalls when dropped, and fails if a count is unmet or the double was stubbed for nothing.
pub(crate) struct Installed {
    registry: Arc<Registry>,
    key: Key,
    /// Only a spy has one.
    function: Option<&'static SpiedFn>,
    location: &'static Location<'static>,
    pub(crate) handle: Handle,
}

impl Installed {
    #[track_caller]
    pub(crate) fn spy(function: &'static SpiedFn, instantiation: TypeId) -> Self {
        Self::new(function.key(instantiation), new_double(&function.info, Role::Spy), Some(function))
    }

    #[track_caller]
    pub(crate) fn class(info: &'static Info, mock: TypeId) -> Self {
        Self::new(Key::Class(mock), new_double(info, Role::Class), None)
    }

    #[track_caller]
    fn new(key: Key, double: Double, function: Option<&'static SpiedFn>) -> Self {
        let registry = scope::current();
        let handle = Handle::of(Arc::new(double), Purpose::Value);
        registry.add(key, &handle.double);
        let installed = Self { registry, key, function, location: Location::caller(), handle };
        installed.set_active(true);
        installed
    }

    pub(crate) fn double(&self) -> &Arc<Double> {
        &self.handle.double
    }

    pub(crate) fn set_active(&self, active: bool) {
        self.registry.set_active(self.double(), active, || {
            if let Some(function) = self.function {
                function.count(active);
            }
        });
    }
}

impl Drop for Installed {
    fn drop(&mut self) {
        self.set_active(false);
        self.registry.remove(self.double());
        let double = self.double();
        // What failed first says most, and is often why a count was not met.
        double.raise_remembered();
        double.judge_counts();
        // A panic is reason enough for a guard to go unused.
        if !std::thread::panicking() {
            double.judge_guard(|| double.guard_was_used(self.location));
            for method in double.idle_counted_answers() {
                // A spied function stays watched, so that a late call finds this.
                self.function.iter().for_each(|function| function.count(true));
                self.registry.note_lapsed(Lapsed { key: self.key, method, installed: self.location });
            }
        }
    }
}

impl std::panic::UnwindSafe for Installed {}
impl std::panic::RefUnwindSafe for Installed {}
