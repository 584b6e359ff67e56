//! A class's instances, and what describes them.

use std::cell::Cell;
use std::sync::{Arc, MutexGuard};

use crate::call::tick;
use crate::double::{Double, Membership, Role};
use crate::sync::lock;

pub(crate) type Description = Arc<dyn Fn(&Arc<Double>) + Send + Sync>;

#[derive(Default)]
pub(crate) struct Instances {
    built: Vec<Arc<Double>>,
    /// Those described before they are built, with their indices, the next to be built last.
    ahead: Vec<(usize, Arc<Double>)>,
    every: Vec<Description>,
}

impl Instances {
    pub(crate) fn built(&self) -> usize {
        self.built.len()
    }

    pub(crate) fn all(&self) -> Vec<Arc<Double>> {
        let mut all = self.built.clone();
        for (_, instance) in self.ahead.iter().rev() {
            all.push(Arc::clone(instance));
        }
        all
    }

    pub(crate) fn has_descriptions(&self) -> bool {
        !self.every.is_empty()
    }
}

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
        description(instance);
    }
}

/// These are for a double whose role is a class.
impl Double {
    pub(crate) fn instances(&self) -> MutexGuard<'_, Instances> {
        match &self.role {
            Role::Class(instances) => lock(instances),
            _ => unreachable!("only a class has instances"),
        }
    }

    pub(super) fn instance(self: &Arc<Self>, index: usize) -> Arc<Double> {
        let mut instances = self.instances();
        if let Some(built) = instances.built.get(index) {
            return Arc::clone(built);
        }
        let ahead = &mut instances.ahead;
        let position = ahead.partition_point(|(other, _)| *other > index);
        if position == ahead.len() || ahead[position].0 != index {
            ahead.insert(position, (index, self.unbuilt(index)));
        }
        Arc::clone(&ahead[position].1)
    }

    fn unbuilt(self: &Arc<Self>, index: usize) -> Arc<Double> {
        let mut instance = Double::new(self.info, Role::Mock);
        // Whichever thread builds it, it is the test's.
        (instance.maker, instance.watch) = (self.maker, self.watch.clone());
        instance.lock().rare().membership = Some(Membership { class: Arc::downgrade(self), index, built: None });
        Arc::new(instance)
    }

    pub(super) fn describe_every(&self, description: Description) {
        let built = {
            let mut instances = self.instances();
            instances.every.push(Arc::clone(&description));
            instances.built.clone()
        };
        for instance in &built {
            describe(instance, std::slice::from_ref(&description));
        }
    }

    /// Counts the next instance as built: `supplied` if a stub gave one, or else the one described for that index.
    pub(super) fn build(self: &Arc<Self>, supplied: Option<&Arc<Double>>) -> Arc<Double> {
        let mut instances = self.instances();
        let index = instances.built();
        let described = instances.ahead.pop_if(|(next, _)| *next == index);
        let instance = match (supplied, &described) {
            (Some(instance), _) | (None, Some((_, instance))) => Arc::clone(instance),
            (None, None) => self.unbuilt(index),
        };
        instances.built.push(Arc::clone(&instance));
        let every = instances.every.clone();
        drop(instances);
        drop(described);

        let membership = Membership { class: Arc::downgrade(self), index, built: Some(tick()) };
        let earlier = instance.lock().rare().membership.replace(membership);
        if !earlier.is_some_and(|earlier| earlier.built.is_some() && earlier.class.as_ptr() == Arc::as_ptr(self)) {
            describe(&instance, &every);
        }
        instance
    }
}
