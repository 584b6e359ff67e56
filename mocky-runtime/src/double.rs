//! The state that all handles of one mock, class or spy share.

use std::any::Any;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, Weak};
use std::task::Waker;

use crate::class::instances::Instances;
use crate::failure::Failure;
use crate::info::Info;
use crate::scope::checked::Watch;
use crate::seen::Seen;
use crate::store::arena::Arena;
use crate::sync::{Thread, lock};
use crate::table::Table;

/// The shared, type-erased core of a double.
pub struct Double {
    pub(crate) info: &'static Info,
    pub(crate) role: Role,
    pub(crate) maker: Thread,
    pub(crate) watch: Option<Arc<Watch>>,
    /// Spares each dropped handle a lock.
    pub(crate) failed: AtomicBool,
    pub(crate) call_began: Condvar,
    pub(crate) arena: Arena,
    /// For a generic mock made by `new()`: functions that record values of its type parameters.
    pub(crate) copiers: Option<Box<[Copier]>>,
    state: Mutex<State>,
}

/// A boxed `fn(&T) -> Value<'static>`.
pub type Copier = Box<dyn Any + Send + Sync>;

pub(crate) enum Role {
    Mock,
    Spy,
    Class(Box<Mutex<Instances>>),
    /// Takes one static call that no class guard covers.
    Classless,
}

/// What the lock guards. Anything taken out of it is dropped after unlocking, since that may run users' code.
pub(crate) struct State {
    /// Only methods that were stubbed or called have tables, so a mock costs what a test uses of it. The first needs
    /// no allocation.
    first_table: Option<Table>,
    other_tables: Vec<Table>,
    pub(crate) lenient: bool,
    /// Whether there was a call or query. Clearing the log does not undo it.
    pub(crate) noticed: bool,
    pub(crate) rare: Option<Box<Rare>>,
}

/// What most doubles never need.
#[derive(Default)]
pub(crate) struct Rare {
    pub(crate) name: Option<String>,
    pub(crate) failures: Vec<Arc<Failure>>,
    pub(crate) membership: Option<Membership>,
    pub(crate) blocked_waiters: usize,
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

impl Double {
    #[inline]
    pub(crate) fn new(info: &'static Info, role: Role) -> Self {
        Self {
            info,
            role,
            maker: Thread::current(),
            watch: Watch::current(),
            failed: AtomicBool::new(false),
            call_began: Condvar::new(),
            arena: Arena::new(),
            copiers: None,
            state: Mutex::new(State {
                first_table: None,
                other_tables: Vec::new(),
                lenient: false,
                noticed: false,
                rare: None,
            }),
        }
    }

    #[inline]
    pub(crate) fn lock(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    /// The recorders that were stubbed, called or asked, in declaration order.
    pub(crate) fn slots(self: &Arc<Self>) -> Vec<Slot> {
        let mut slots: Vec<Slot> = Vec::new();
        let state = self.lock();
        for &Table { method, .. } in state.first_table.iter().chain(&state.other_tables) {
            let position = slots.iter().position(|later| later.method > method).unwrap_or(slots.len());
            slots.insert(position, Slot { double: Arc::clone(self), method });
        }
        slots
    }

    pub(crate) fn membership(&self) -> Option<Membership> {
        self.lock().rare.as_ref()?.membership.clone()
    }

    pub(crate) fn class(&self) -> Option<Arc<Double>> {
        self.membership()?.class.upgrade()
    }

    pub(crate) fn is_lenient(&self) -> bool {
        let own = self.lock().lenient;
        own || self.class().is_some_and(|class| class.is_lenient())
    }

    pub(crate) fn given_name(&self) -> Option<String> {
        self.lock().rare.as_ref()?.name.clone()
    }

    /// What reports call this double.
    pub(crate) fn name(&self) -> String {
        self.given_name().unwrap_or_else(|| match self.membership() {
            Some(member) => {
                let class = member.class.upgrade().and_then(|class| class.given_name());
                format!("{}[{}]", class.as_deref().unwrap_or(self.info.name), member.index)
            }
            None => self.info.name.to_owned(),
        })
    }

    /// Whether the log of `method` holds only a copy of the class's call that built this instance.
    pub(crate) fn is_construction_copy(&self, method: usize) -> bool {
        matches!(self.role, Role::Mock) && self.info.method(method).is_static()
    }
}

impl State {
    #[inline]
    pub(crate) fn table(&mut self, method: usize) -> &mut Table {
        let first = match &mut self.first_table {
            Some(first) => first,
            none => none.insert(Table::new(method)),
        };
        if first.method == method {
            return first;
        }
        let tables = self.other_tables.as_slice();
        let mut at = 0;
        while at < tables.len() && tables[at].method != method {
            at += 1;
        }
        if at == tables.len() {
            self.other_tables.push(Table::new(method));
        }
        &mut self.other_tables.as_mut_slice()[at]
    }

    pub(crate) fn rare(&mut self) -> &mut Rare {
        self.rare.get_or_insert_default()
    }
}

/// One recorder of a double, without its types.
#[derive(Clone)]
pub struct Slot {
    pub(crate) double: Arc<Double>,
    pub(crate) method: usize,
}

// Users' panics leave no half-made change behind: their code runs between our updates, never inside one.
impl std::panic::UnwindSafe for Slot {}
impl std::panic::RefUnwindSafe for Slot {}

impl Slot {
    pub(crate) fn method(&self) -> crate::info::Method {
        self.double.info.method(self.method)
    }

    pub(crate) fn with_table<R>(&self, change: impl FnOnce(&mut Table) -> R) -> R {
        change(self.double.lock().table(self.method))
    }

    /// `MockStore.find`, `MockDatabase::connect` or `now`.
    pub(crate) fn label(&self) -> String {
        self.label_under(&self.double.name())
    }

    pub(crate) fn label_under(&self, owner: &str) -> String {
        let method = self.method();
        match (owner, method.name()) {
            ("", "") => "function".to_owned(),
            ("", name) => name.to_owned(),
            (owner, "") => owner.to_owned(),
            (owner, name) if method.is_static() || matches!(self.double.role, Role::Spy) => format!("{owner}::{name}"),
            (owner, name) => format!("{owner}.{name}"),
        }
    }
}

/// Collects doubles, keeping the first of each.
#[derive(Default)]
pub(crate) struct Distinct {
    pub(crate) doubles: Vec<Arc<Double>>,
    seen: Seen,
}

impl Distinct {
    pub(crate) fn add(&mut self, double: &Arc<Double>) {
        if self.seen.is_new(double) {
            self.doubles.push(Arc::clone(double));
        }
    }
}
