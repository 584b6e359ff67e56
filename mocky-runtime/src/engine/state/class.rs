//! How a class describes and builds its instances.

use std::cell::Cell;
use std::sync::Arc;

use super::double::{Description, Double, Membership, Role, State};
use super::slot::{Slot, slots_of};
use crate::engine::time::clock::tick;

thread_local!(static DESCRIBING: Cell<*const Double> = const { Cell::new(std::ptr::null()) });

/// Whether a stub on `double` is being written by `class.every`.
pub(crate) fn is_describing_every(double: &Double) -> bool {
    std::ptr::eq(DESCRIBING.get(), double)
}

fn describe(instance: &Arc<Double>, descriptions: &[Description]) {
    struct Restore(*const Double);

    impl Drop for Restore {
        fn drop(&mut self) {
            DESCRIBING.set(self.0);
        }
    }

    let _restore = Restore(DESCRIBING.replace(Arc::as_ptr(instance)));
    for description in descriptions {
        (description.describe)(instance);
    }
}

/// These are for a double whose role is a class.
impl Double {
    pub(crate) fn built(&self) -> usize {
        self.lock().instances.built.len()
    }

    /// The instance with this index, which is made now if it has been neither built nor described.
    pub(crate) fn instance(self: &Arc<Self>, index: usize) -> Arc<Double> {
        let mut state = self.lock();
        if let Some(built) = state.instances.built.get(index) {
            return Arc::clone(built);
        }
        let position = state.instances.position_ahead(index).unwrap_or_else(|position| {
            let instance = self.unbuilt(index, &state);
            state.instances.ahead.insert(position, (index, instance));
            position
        });
        Arc::clone(&state.instances.ahead[position].1)
    }

    fn unbuilt(self: &Arc<Self>, index: usize, own: &State) -> Arc<Double> {
        // Whichever thread builds it, it is the test's.
        let instance = Double::new(self.info, Role::Mock, self.owner().clone());
        instance.lock().membership = Some(Membership { class: Arc::downgrade(self), index, built: None });
        instance.follow(own.strictness);
        instance.record_values(!own.withholds_values);
        Arc::new(instance)
    }

    pub(crate) fn describe_every(&self, description: Description) {
        let built = {
            let instances = &mut self.lock().instances;
            instances.every.push(description.clone());
            instances.built.clone()
        };
        for instance in &built {
            describe(instance, std::slice::from_ref(&description));
        }
    }

    /// Counts the next instance as built: `supplied` if a stub gave one, or else the one described for that index.
    pub(crate) fn build(self: &Arc<Self>, supplied: Option<&Arc<Double>>) -> Arc<Double> {
        let mut state = self.lock();
        let index = state.instances.built.len();
        let described =
            state.instances.position_ahead(index).ok().map(|position| state.instances.ahead.remove(position).1);
        let instance = supplied.or(described.as_ref()).cloned().unwrap_or_else(|| self.unbuilt(index, &state));
        state.instances.built.push(Arc::clone(&instance));
        let every = state.instances.every.clone();
        state.instances.displaced.extend(described.filter(|described| !Arc::ptr_eq(described, &instance)));
        let State { strictness, withholds_values, .. } = *state;
        drop(state);

        let membership = Membership { class: Arc::downgrade(self), index, built: Some(tick()) };
        let earlier = instance.lock().membership.replace(membership);
        if !earlier.is_some_and(|earlier| earlier.built.is_some() && earlier.class.as_ptr() == Arc::as_ptr(self)) {
            if supplied.is_some() {
                instance.follow(strictness);
                if withholds_values {
                    instance.record_values(false);
                }
            }
            describe(&instance, &every);
        }
        instance
    }

    pub(crate) fn forget_instances(&self) {
        let forgotten = std::mem::take(&mut self.lock().instances);
        slots_of(&forgotten.displaced).iter().for_each(Slot::reset);
        drop(forgotten);
    }
}
