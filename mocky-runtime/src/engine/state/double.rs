//! The state that all handles of one mock, class or spy share.

use std::any::Any;
use std::borrow::Borrow;
use std::collections::HashSet;
use std::panic::Location;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, Weak};

use super::info::Info;
use super::table::Table;
use crate::engine::ownership::ledger::{Ledger, Remembered};
use crate::engine::ownership::thread::note_activity;
use crate::engine::time::clock::tick;
use crate::engine::time::waiters::Waiters;
use crate::value::store::arena::Arena;
use crate::value::sync::{Thread, lock};

/// The shared, type-erased core of a double.
pub struct Double {
    pub(crate) info: &'static Info,
    /// This is its identity, and its place in the order in which doubles were made.
    pub(crate) serial: u64,
    pub(crate) role: Role,
    /// It has remembered a failure at some time. Until then, a handle drops with no lock.
    failed: AtomicBool,
    /// It has had a counted stub. Until then, the last handle drops with no lock.
    pub(crate) is_counting: AtomicBool,
    pub(crate) is_in_ledger: AtomicBool,
    /// A recorder of it has been told to log less. Until then, an argument is copied with no lock.
    pub(crate) is_sparing: AtomicBool,
    /// This many handles stand for the mocked value.
    pub(crate) values: AtomicUsize,
    /// A generic mock made by `new()` records values of its type parameters with these functions.
    pub(crate) copiers: Box<[Copier]>,
    /// This is a trait object, so that users' builds stop here when they prove a mock `Send` or write its debug info.
    contents: Box<dyn Borrow<Contents> + Send + Sync>,
}

/// The parts of a double whose types lead on to the rest of the engine.
struct Contents {
    owner: Owner,
    arena: Arena,
    waiters: Waiters,
    state: Mutex<State>,
}

/// The test that a double belongs to.
pub(crate) struct Owner {
    /// Its handles raise its failures when they drop on this thread.
    pub(crate) thread: Thread,
    pub(crate) ledger: Mutex<Arc<Ledger>>,
    /// It was made in an answer of this double, if any.
    pub(crate) parent: Weak<Double>,
}

impl Clone for Owner {
    fn clone(&self) -> Self {
        Self { thread: self.thread, ledger: lock(&self.ledger).clone().into(), parent: self.parent.clone() }
    }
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
    /// Only the methods that were stubbed, called or asked have one, so a mock costs what a test uses of it.
    tables: Vec<Option<Box<Table>>>,
    pub(crate) strictness: Strictness,
    /// `mocky::record_values` sets this.
    pub(crate) withholds_values: bool,
    /// There has been a call or query. Clearing the log does not undo it.
    pub(crate) noticed: bool,
    /// `mocky::named` sets this.
    pub(crate) name: Option<String>,
    pub(crate) failures: Vec<Arc<Remembered>>,
    /// Only an instance of a class has one.
    pub(crate) membership: Option<Membership>,
    /// Only a class has any.
    pub(crate) instances: Instances,
}

/// An instance's place in its class.
#[derive(Clone)]
pub(crate) struct Membership {
    pub(crate) class: Weak<Double>,
    pub(crate) index: usize,
    /// It was built at this tick of the clock that orders calls.
    pub(crate) built: Option<u64>,
}

/// A class's instances, and what describes them.
#[derive(Default)]
pub(crate) struct Instances {
    pub(crate) built: Vec<Arc<Double>>,
    /// These were described before they are built, and are sorted by index.
    pub(crate) ahead: Vec<(usize, Arc<Double>)>,
    /// These were described, and a stub then gave their place to another.
    pub(crate) displaced: Vec<Arc<Double>>,
    pub(crate) every: Vec<Description>,
}

impl Instances {
    /// Where the instance with this index is in `ahead`, or else where it belongs.
    pub(crate) fn position_ahead(&self, index: usize) -> Result<usize, usize> {
        self.ahead.binary_search_by_key(&index, |(own, _)| *own)
    }
}

/// One `class.every`.
#[derive(Clone)]
pub(crate) struct Description {
    pub(crate) describe: Arc<Describe>,
    pub(crate) location: &'static Location<'static>,
}

type Describe = dyn Fn(&Arc<Double>) + Send + Sync;

impl Double {
    pub(crate) fn new(info: &'static Info, role: Role, owner: Owner) -> Self {
        let strictness = if info.strict { Strictness::Strict } else { Strictness::Ordinary };
        Self {
            info,
            serial: tick(),
            role,
            failed: AtomicBool::new(false),
            is_counting: AtomicBool::new(false),
            is_in_ledger: AtomicBool::new(false),
            is_sparing: AtomicBool::new(false),
            values: AtomicUsize::new(0),
            copiers: Box::default(),
            contents: Box::new(Contents {
                owner,
                arena: Arena::new(),
                waiters: Waiters::default(),
                state: Mutex::new(State { strictness, ..State::default() }),
            }),
        }
    }

    fn contents(&self) -> &Contents {
        (*self.contents).borrow()
    }

    pub(crate) fn owner(&self) -> &Owner {
        &self.contents().owner
    }

    pub(crate) fn arena(&self) -> &Arena {
        &self.contents().arena
    }

    /// They are woken each time that a call is judged.
    pub(crate) fn waiters(&self) -> &Waiters {
        &self.contents().waiters
    }

    pub(crate) fn lock(&self) -> MutexGuard<'_, State> {
        lock(&self.contents().state)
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
        instances.built.iter().chain(instances.ahead.iter().map(|(_, instance)| instance)).cloned().collect()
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
        note_activity();
        self.lock().noticed = true;
        if let Some(class) = self.class() {
            class.lock().noticed = true;
        }
    }

    /// Keeps a failure for its handles and assertions to raise again.
    pub(crate) fn keep_failure(&self, failure: &Arc<Remembered>) {
        self.lock().failures.push(Arc::clone(failure));
        self.failed.store(true, Ordering::Release);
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
    doubles.retain(|double| seen.insert(double.serial));
    doubles
}

/// Each double once, with every class followed by its instances.
pub(crate) fn with_instances(doubles: &[Arc<Double>]) -> Vec<Arc<Double>> {
    let mut all = Vec::new();
    for double in doubles {
        all.push(Arc::clone(double));
        all.extend(double.instances());
    }
    distinct(all)
}
