//! A spy's or class's place in a scope.

use std::panic::Location;
use std::sync::Arc;

use super::{Key, Registered, Registry, Scope};
use crate::double::{Double, Role};
use crate::failure;
use crate::handle::{Handle, Purpose};
use crate::report::misuse;
use crate::sync::{Thread, lock};

/// Uninstalls when dropped, and fails if the double was stubbed for nothing.
pub(crate) struct Installed {
    scope: Scope,
    key: Key,
    location: &'static Location<'static>,
    pub(crate) handle: Handle,
}

impl Installed {
    #[track_caller]
    pub(crate) fn new(key: Key, double: Arc<Double>) -> Self {
        let scope = Scope::current();
        lock(&scope.0).installed.push(Registered { key, double: Arc::clone(&double), active: false });
        let installed = Self { scope, key, location: Location::caller(), handle: Handle::of(double, Purpose::Owner) };
        installed.set_active(true);
        installed
    }

    pub(crate) fn double(&self) -> &Arc<Double> {
        &self.handle.double
    }

    fn position(&self, registry: &Registry) -> usize {
        let is_own = |entry: &Registered| Arc::ptr_eq(&entry.double, self.double());
        registry.installed.iter().position(is_own).expect("a guard is registered until it drops")
    }

    pub(crate) fn set_active(&self, active: bool) {
        let mut registry = lock(&self.scope.0);
        let position = self.position(&registry);
        let entry = &mut registry.installed[position];
        if entry.active != active {
            entry.active = active;
            if let Key::Spy(site, _) = self.key {
                site.count(active);
            }
        }
    }

    fn was_stubbed_for_nothing(&self) -> bool {
        let double = self.double();
        let (mut is_stubbed, mut all) = match double.role {
            Role::Class(_) => {
                let instances = double.instances();
                (instances.has_descriptions(), instances.all())
            }
            _ => (false, Vec::new()),
        };
        all.push(Arc::clone(double));
        for double in &all {
            if double.lock().noticed {
                return false;
            }
            is_stubbed |= double.slots().iter().any(|slot| slot.with_table(|table| table.is_stubbed()));
        }
        is_stubbed && !double.is_lenient()
    }
}

impl Drop for Installed {
    fn drop(&mut self) {
        self.set_active(false);
        let mut registry = lock(&self.scope.0);
        let position = self.position(&registry);
        registry.installed.remove(position);
        drop(registry);
        if std::thread::panicking() || !self.was_stubbed_for_nothing() {
            return;
        }
        let double = self.double();
        let what = match double.role {
            Role::Class(_) => format!("class of {}", double.name()),
            _ => format!("spy on {}", self.handle.slot(0).label()),
        };
        let message = misuse::unused_guard(&what, self.location);
        if double.maker != Thread::current() {
            double.remember(&message);
        }
        failure::abandon(&message);
    }
}

impl std::panic::UnwindSafe for Installed {}
impl std::panic::RefUnwindSafe for Installed {}
