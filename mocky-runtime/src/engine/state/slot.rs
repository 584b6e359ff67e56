//! One recorder of a double, without its types.

use std::any::TypeId;
use std::sync::Arc;

use super::double::{Double, Role};
use super::info::Method;
use super::name::Name;
use super::table::Table;
use crate::engine::history::log::Entry;
use crate::value::store::Store;

/// A double, and the index of one of its methods.
#[derive(Clone)]
pub struct Slot {
    pub(crate) double: Arc<Double>,
    pub(crate) method: usize,
}

// Users' panics leave no half-made change behind: their code runs between our updates, never inside one.
impl std::panic::UnwindSafe for Slot {}
impl std::panic::RefUnwindSafe for Slot {}

/// The recorders of these doubles that were stubbed, called or asked, in declaration order.
pub(crate) fn slots_of(doubles: &[Arc<Double>]) -> Vec<Slot> {
    let mut slots = Vec::new();
    for double in doubles {
        slots.extend(double.lock().methods().map(|method| Slot { double: Arc::clone(double), method }));
    }
    slots
}

impl Slot {
    pub(crate) fn method(&self) -> &'static Method {
        &self.double.info.methods[self.method]
    }

    pub(crate) fn name(&self) -> Name {
        self.double.name_of(self.method)
    }

    /// Runs `change` under the lock, so it must run none of the user's code.
    pub(crate) fn with_table<R>(&self, change: impl FnOnce(&mut Table) -> R) -> R {
        change(self.double.lock().table(self.method))
    }

    /// How many calls the log holds.
    pub(crate) fn logged(&self) -> usize {
        self.with_table(|table| table.log.len())
    }

    /// How many calls it left out under `record(false)`, since it was last cleared.
    pub(crate) fn unlogged(&self) -> usize {
        self.with_table(|table| table.since_clear() - table.log.len())
    }

    /// A copy of a logged call, which users' code may look at since the lock is gone.
    pub(crate) fn entry(&self, index: usize) -> Option<Entry> {
        self.with_table(|table| table.log.entry(index))
    }

    /// Whether its log holds only a copy of the class's call that built this instance.
    pub(crate) fn is_construction_copy(&self) -> bool {
        self.double.role == Role::Mock && self.method().is_static
    }

    pub(crate) fn reset(&self) {
        let (hooks, forgotten) = self.with_table(|table| (table.on_reset.clone(), table.reset()));
        hooks.iter().for_each(|restore| restore());
        drop(forgotten);
    }

    pub(crate) fn clear_calls(&self) {
        drop(self.with_table(Table::clear));
    }

    /// The recorder's one value of a type, for `cx.state`.
    pub(crate) fn state(&self, id: TypeId, make: fn() -> Store) -> Arc<Store> {
        let find = |table: &mut Table| table.states.iter().find(|(own, _)| *own == id).map(|(_, store)| store.clone());
        self.with_table(find).unwrap_or_else(|| {
            // `Default` is the user's code, so it runs between two locks.
            let fresh = Arc::new(make());
            self.with_table(|table| {
                find(table).unwrap_or_else(|| {
                    table.states.push((id, Arc::clone(&fresh)));
                    Arc::clone(&fresh)
                })
            })
        })
    }

    /// The function that `new()` stored at `index`, if the mock came from there.
    pub fn copier<F: Copy + 'static>(&self, index: usize) -> Option<F> {
        self.double.copiers.get(index)?.downcast_ref().copied()
    }
}
