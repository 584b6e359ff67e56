//! Which spies and classes a thread sees.

use std::any::TypeId;
use std::cell::RefCell;
use std::panic::Location;
use std::sync::{Arc, Mutex, OnceLock};

use super::ledger::Ledger;
use crate::engine::state::double::Double;
use crate::value::sync::lock;

/// What one test has installed.
#[derive(Default)]
pub(crate) struct Registry {
    /// The oldest is first, and a later one covers an earlier one with the same key.
    installed: Mutex<Vec<Registered>>,
    /// These guards dropped before any call came for their stubs.
    lapsed: Mutex<Vec<Lapsed>>,
    /// A checked test sets this while it runs.
    pub(crate) ledger: Mutex<Option<Arc<Ledger>>>,
}

struct Registered {
    key: Key,
    double: Arc<Double>,
    active: bool,
}

/// A function whose answer was never used, though a count allowed that. It shows a mistake if a call comes after all.
pub(crate) struct Lapsed {
    pub(crate) key: Key,
    pub(crate) method: usize,
    pub(crate) installed: &'static Location<'static>,
}

/// What a guard is installed on.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Key {
    Class(TypeId),
    /// The address of a spied function's static. A generic impl has one for all its instantiations, so the type
    /// tells them apart.
    Spy(usize, TypeId),
}

thread_local!(static CURRENT: RefCell<Option<Arc<Registry>>> = const { RefCell::new(None) });

/// Set in an isolated test's process, where it is every thread's scope.
static EVERYWHERE: OnceLock<Arc<Registry>> = OnceLock::new();

/// This thread's scope, if it has one yet.
pub(crate) fn existing() -> Option<Arc<Registry>> {
    CURRENT.try_with(|current| current.borrow().clone()).ok().flatten().or_else(|| EVERYWHERE.get().cloned())
}

/// This thread's scope.
pub(crate) fn current() -> Arc<Registry> {
    existing().unwrap_or_else(|| {
        let registry = Arc::default();
        switch_to(Some(Arc::clone(&registry)));
        registry
    })
}

/// Gives the scope that the thread was in.
pub(crate) fn switch_to(registry: Option<Arc<Registry>>) -> Option<Arc<Registry>> {
    CURRENT.try_with(|current| current.replace(registry)).ok().flatten()
}

/// Makes this thread's scope that of every thread in the process.
pub(crate) fn share_with_all_threads() {
    EVERYWHERE.get_or_init(current);
}

/// The newest active double whose key fits.
pub(crate) fn find(key: Key) -> Option<Arc<Double>> {
    let registry = existing()?;
    let installed = lock(&registry.installed);
    installed.iter().rfind(|entry| entry.active && entry.key == key).map(|entry| Arc::clone(&entry.double))
}

/// Where the guard was installed that has lapsed on this function, if one has. It says so only once.
pub(crate) fn take_lapsed(key: Key, method: usize) -> Option<&'static Location<'static>> {
    let registry = existing()?;
    let mut lapsed = lock(&registry.lapsed);
    let position = lapsed.iter().position(|lapsed| lapsed.key == key && lapsed.method == method)?;
    Some(lapsed.remove(position).installed)
}

impl Registry {
    pub(crate) fn note_lapsed(&self, lapsed: Lapsed) {
        lock(&self.lapsed).push(lapsed);
    }

    /// Adds a double, not yet active.
    pub(crate) fn add(&self, key: Key, double: &Arc<Double>) {
        lock(&self.lapsed).retain(|lapsed| lapsed.key != key);
        lock(&self.installed).push(Registered { key, double: Arc::clone(double), active: false });
    }

    /// The caller still holds `double`, so nothing of the user's drops here.
    pub(crate) fn remove(&self, double: &Arc<Double>) {
        lock(&self.installed).retain(|entry| !Arc::ptr_eq(&entry.double, double));
    }

    /// Runs `changed` under the lock if this is a change, so that racing callers see changes in one order.
    pub(crate) fn set_active(&self, double: &Arc<Double>, active: bool, changed: impl FnOnce()) {
        let mut installed = lock(&self.installed);
        let own = installed.iter_mut().find(|entry| Arc::ptr_eq(&entry.double, double));
        if own.is_some_and(|entry| std::mem::replace(&mut entry.active, active) != active) {
            changed();
        }
    }

    pub(crate) fn len(&self) -> usize {
        lock(&self.installed).len()
    }
}
