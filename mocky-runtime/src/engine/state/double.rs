//! The state that all handles of one mock, class or spy share.

use std::any::Any;
use std::borrow::Borrow;
use std::collections::{BTreeMap, HashSet};
use std::panic::Location;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, Weak};
use std::task::Waker;

use super::info::Info;
use super::table::Table;
use crate::engine::ownership::ledger::{Owner, Remembered};
use crate::engine::time::clock::tick;
use crate::engine::time::latch::wake;
use crate::value::store::arena::Arena;
use crate::value::sync::{Thread, lock};

/// The shared, type-erased core of a double.
pub struct Double {
    pub(crate) info: &'static Info,
    /// Its identity, and its place in the order in which doubles were made.
    pub(crate) serial: u64,
    pub(crate) role: Role,
    /// Whether it ever remembered a failure, which spares each dropped handle a lock.
    failed: AtomicBool,
    /// Whether it ever had a counted stub, which spares the last handle a lock.
    pub(crate) is_counting: AtomicBool,
    /// Whether a recorder of it was ever told to log less, which spares each argument a lock.
    pub(crate) is_sparing: AtomicBool,
    /// How many handles stand for the mocked value.
    pub(crate) values: AtomicUsize,
    pub(crate) call_judged: Condvar,
    /// For a generic mock made by `new()`: functions that record values of its type parameters.
    pub(crate) copiers: Box<[Copier]>,
    /// A trait object, so that users' builds stop here when they prove a mock `Send` or write its debug info.
    contents: Box<dyn Borrow<Contents> + Send + Sync>,
}

/// The parts of a double whose types lead on to the rest of the engine.
struct Contents {
    owner: Owner<Double>,
    arena: Arena,
    state: Mutex<State>,
}

/// A boxed `fn(&T) -> Value<'static>`.
pub type Copier = Box<dyn Any + Send + Sync>;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Mock,
    Spy,
    Class,
    /// Takes one call to a static method or a strict spy's function, which no guard covers.
    Unguarded,
}

/// What becomes of a call that no stub takes.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Strictness {
    #[default]
    Ordinary,
    Lenient,
    Strict,
}

/// What the lock guards. Anything taken out of it is dropped after unlocking, since that may run users' code.
#[derive(Default)]
pub(crate) struct State {
    /// By method. Only those that were stubbed, called or asked have one, so a mock costs what a test uses of it.
    tables: Vec<Option<Box<Table>>>,
    pub(crate) strictness: Strictness,
    /// From `mocky::record_values`.
    pub(crate) withholds_values: bool,
    /// Whether there was a call or query. Clearing the log does not undo it.
    pub(crate) noticed: bool,
    /// From `mocky::named`.
    pub(crate) name: Option<String>,
    pub(crate) failures: Vec<Arc<Remembered>>,
    /// For an instance of a class.
    pub(crate) membership: Option<Membership>,
    /// For a class.
    pub(crate) instances: Instances,
    /// Threads in `wait_for`.
    pub(crate) blocked_waiters: usize,
    /// Tasks in `wait_for_async`.
    pub(crate) wakers: Vec<Waker>,
}

/// An instance's place in its class.
#[derive(Clone)]
pub(crate) struct Membership {
    pub(crate) class: Weak<Double>,
    pub(crate) index: usize,
    /// When it was built, on the clock that orders calls.
    pub(crate) built: Option<u64>,
}

/// A class's instances, and what describes them.
#[derive(Default)]
pub(crate) struct Instances {
    pub(crate) built: Vec<Arc<Double>>,
    /// Those described before they are built, by index.
    pub(crate) ahead: BTreeMap<usize, Arc<Double>>,
    /// Those that were described, and whose place a stub then gave to another.
    pub(crate) displaced: Vec<Arc<Double>>,
    pub(crate) every: Vec<Description>,
}

/// One `class.every`.
#[derive(Clone)]
pub(crate) struct Description {
    pub(crate) describe: Arc<Describe>,
    pub(crate) location: &'static Location<'static>,
}

type Describe = dyn Fn(&Arc<Double>) + Send + Sync;

impl Double {
    pub(crate) fn new(info: &'static Info, role: Role, owner: Owner<Double>) -> Self {
        let strictness = if info.strict { Strictness::Strict } else { Strictness::Ordinary };
        Self {
            info,
            serial: tick(),
            role,
            failed: AtomicBool::new(false),
            is_counting: AtomicBool::new(false),
            is_sparing: AtomicBool::new(false),
            values: AtomicUsize::new(0),
            call_judged: Condvar::new(),
            copiers: Box::default(),
            contents: Box::new(Contents {
                owner,
                arena: Arena::new(),
                state: Mutex::new(State { strictness, ..State::default() }),
            }),
        }
    }

    fn contents(&self) -> &Contents {
        (*self.contents).borrow()
    }

    pub(crate) fn owner(&self) -> &Owner<Double> {
        &self.contents().owner
    }

    pub(crate) fn arena(&self) -> &Arena {
        &self.contents().arena
    }

    pub(crate) fn lock(&self) -> MutexGuard<'_, State> {
        lock(&self.contents().state)
    }

    pub(crate) fn is_on_own_thread(&self) -> bool {
        self.owner().thread == Thread::current()
    }

    pub(crate) fn membership(&self) -> Option<Membership> {
        self.lock().membership.clone()
    }

    pub(crate) fn class(&self) -> Option<Arc<Double>> {
        self.membership()?.class.upgrade()
    }

    /// A class's instances, built or not. Any other double has none.
    pub(crate) fn instances(&self) -> Vec<Arc<Double>> {
        let instances = &self.lock().instances;
        instances.built.iter().chain(instances.ahead.values()).cloned().collect()
    }

    pub(crate) fn is_lenient(&self) -> bool {
        let own = self.lock().strictness;
        own == Strictness::Lenient
            || (own == Strictness::Ordinary && self.class().is_some_and(|class| class.is_lenient()))
    }

    pub(crate) fn given_name(&self) -> Option<String> {
        self.lock().name.clone()
    }

    /// Notes a call or query, for the guards that check that they were used.
    pub(crate) fn notice(&self) {
        self.lock().noticed = true;
        if let Some(class) = self.class() {
            class.lock().noticed = true;
        }
    }

    /// Keeps a failure wherever the test may come across it: in its ledger, here, on the class, and on the doubles
    /// whose answers made this one.
    pub(crate) fn remember(&self, failure: &Arc<Remembered>) {
        self.owner().ledger.note(failure);
        self.note(failure);
        let class = self.class();
        let parents = std::iter::successors(self.owner().parent.upgrade(), |parent| parent.owner().parent.upgrade());
        class.iter().cloned().chain(parents).for_each(|double| double.note(failure));
        // A task may wait for an instance that this failure keeps from being built or called.
        for instance in class.as_deref().unwrap_or(self).instances() {
            instance.wake_waiters(instance.lock());
        }
    }

    fn note(&self, failure: &Arc<Remembered>) {
        let mut state = self.lock();
        state.failures.push(Arc::clone(failure));
        self.failed.store(true, Ordering::Release);
        self.wake_waiters(state);
    }

    /// Unlocks, and has every `wait_for` look again.
    pub(crate) fn wake_waiters(&self, mut state: MutexGuard<'_, State>) {
        if state.blocked_waiters > 0 {
            self.call_judged.notify_all();
        }
        if !state.wakers.is_empty() {
            let wakers = std::mem::take(&mut state.wakers);
            drop(state);
            wake(&wakers);
        }
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.failed.load(Ordering::Acquire)
    }
}

impl State {
    pub(crate) fn table(&mut self, method: usize) -> &mut Table {
        if self.tables.len() <= method {
            self.tables.resize_with(method + 1, || None);
        }
        self.tables[method].get_or_insert_default()
    }

    /// The methods that have a table, in declaration order.
    pub(crate) fn methods(&self) -> impl Iterator<Item = usize> {
        (0..self.tables.len()).filter(|&method| self.tables[method].is_some())
    }
}

/// Keeps the first of each.
pub(crate) fn distinct(mut doubles: Vec<Arc<Double>>) -> Vec<Arc<Double>> {
    let mut seen = HashSet::new();
    doubles.retain(|double| seen.insert(Arc::as_ptr(double)));
    doubles
}

/// Each double once, with every class followed by its instances.
pub(crate) fn with_instances(doubles: &[Arc<Double>]) -> Vec<Arc<Double>> {
    distinct(doubles.iter().flat_map(|double| [vec![Arc::clone(double)], double.instances()].concat()).collect())
}
