//! Filing a new stub or watcher in its table. Nothing here is generic.

use std::any::Any;
use std::panic::Location;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex};

use crate::class::instances::is_describing_every;
use crate::double::{Role, Slot};
use crate::failure;
use crate::query::Query;
use crate::report::misuse;
use crate::signature::lending::Loan;
use crate::table::narrowing::{Filter, Narrowing, Window};
use crate::table::ranking::Tier;
use crate::table::stub::{Answer, Source, Stub};
use crate::table::watcher::{Duty, Nth, Watcher};
use crate::value::scalar::Scalar;

/// Whether an answer can serve more than one call.
#[derive(Clone, Copy)]
pub(super) enum Uses {
    Once,
    Many,
}

impl Slot {
    #[track_caller]
    pub(super) fn stub(&self, narrowing: &Narrowing<'static>, verb: &'static str, uses: Uses, answer: Answer) {
        self.require_reachable();
        let source = Source { verb, location: Location::caller() };
        let own = if narrowing.filters.is_empty() {
            Narrowing { filters: Vec::new(), window: narrowing.window }
        } else {
            narrowing.clone()
        };
        let stub = Arc::new(Stub { narrowing: own, answer, source });
        let inherited = is_describing_every(&self.double);
        let (tier, remaining) = match (narrowing.window, uses) {
            (Window::Nth(index), _) => return self.number(stub, index, inherited),
            (Window::Next { count: 0, .. }, _) => return,
            (Window::Next { count: 2.., .. }, Uses::Once) => failure::abandon(&format!(
                "{}{narrowing}.{verb}(..) can answer only one call: leave out `next`",
                self.label()
            )),
            (Window::Next { count, .. }, _) => (Tier::Queued, count),
            (Window::All, Uses::Once) => (Tier::Queued, 1),
            (Window::All, Uses::Many) => match narrowing.filters.as_slice() {
                [] | [Filter::Instantiation(_)] => (Tier::Plain, 0),
                _ => (Tier::Filtered, 0),
            },
        };
        self.double.lock().table(self.method).stubs.add(stub, tier, inherited, remaining);
    }

    /// Files a `returns` stub if its value is a scalar, and tells if it is.
    #[track_caller]
    pub(super) fn stub_scalar(&self, narrowing: &Narrowing<'static>, value: &dyn Any) -> bool {
        let Some(scalar) = Scalar::of(value) else { return false };
        let source = Source { verb: "returns", location: Location::caller() };
        if narrowing.is_everything() && !is_describing_every(&self.double) {
            self.require_reachable();
            self.double.lock().table(self.method).stubs.add_constant(scalar, source);
        } else {
            self.stub(narrowing, source.verb, Uses::Many, Answer::Scalar(scalar));
        }
        true
    }

    #[track_caller]
    fn number(&self, stub: Arc<Stub>, index: usize, inherited: bool) {
        let narrowing = stub.narrowing.clone();
        let number =
            narrowing.filters.is_empty().then(|| self.with_table(|table| table.cleared_at.saturating_add(index)));
        self.watch(narrowing, Duty::Nth(Nth { stub, inherited, number, used: AtomicBool::new(false) }));
    }

    #[track_caller]
    pub(crate) fn watch(&self, narrowing: Narrowing<'static>, duty: Duty) -> Arc<Watcher> {
        self.require_reachable();
        // `nth` counts from the start of the log, but a predicate cannot be asked about past calls.
        let earlier = match narrowing.window {
            Window::Nth(_) if !narrowing.has_predicate() => {
                Query { slot: self, narrowing: &Narrowing { filters: narrowing.filters.clone(), window: Window::All } }
                    .count()
            }
            _ => 0,
        };
        let watcher = Arc::new(Watcher { narrowing, duty, seen: AtomicUsize::new(earlier) });
        self.with_table(|table| table.extras().watchers.push(Arc::clone(&watcher)));
        watcher
    }

    pub(super) fn lending(&self, loan: Loan) -> Answer {
        match (loan, &self.double.role) {
            (Loan::Unique(value), _) => Answer::LentMutably(Mutex::new(Some(value))),
            (Loan::Shared(value), Role::Mock) => Answer::Lent(self.double.arena.push(value)),
            (Loan::Shared(value), _) => Answer::LentForever(Box::leak(value)),
        }
    }

    /// Fails where no call could ever reach this recorder.
    #[track_caller]
    #[inline]
    fn require_reachable(&self) {
        match (&self.double.role, self.method().is_static()) {
            (Role::Class(_), false) => failure::abandon(&misuse::instance_method_on_class(self)),
            (Role::Mock, true) => failure::abandon(&misuse::static_method_on_instance(self)),
            _ => {}
        }
    }
}
