//! What a call takes from its table, and how a future that is never polled gives that back.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::engine::checks::counted::CountedStub;
use crate::engine::state::table::Table;
use crate::engine::stubs::ranking::Ranked;
use crate::engine::stubs::stub::{Stub, Uses};
use crate::engine::stubs::watcher::Watcher;
use crate::value::sync::lock;

/// Where a call's stub came from.
pub(super) enum Claim {
    Ranked(Ranked<Stub>),
    /// From the counted stub that took the call.
    Counted(Arc<CountedStub>, Ranked<Stub>),
    /// From among the `nth` stubs of the call with this number.
    Numbered(usize, Arc<Stub>),
    /// An `nth` stub that has filters.
    Watched(Arc<Watcher>, Arc<Stub>),
}

impl Claim {
    pub(super) fn stub(&self) -> &Arc<Stub> {
        match self {
            Self::Ranked(ranked) | Self::Counted(_, ranked) => &ranked.item,
            Self::Numbered(_, stub) | Self::Watched(_, stub) => stub,
        }
    }

    /// Takes an `nth` stub out of its table. The others were claimed as they were found.
    pub(super) fn take_nth(&self, table: &mut Table) {
        match self {
            Self::Ranked(_) | Self::Counted(..) => return,
            Self::Watched(watcher, _) => table.unwatch(watcher),
            Self::Numbered(number, stub) => {
                let rivals = table.numbered.entry(*number).or_default();
                rivals.retain(|rival| !Arc::ptr_eq(rival, stub));
                if rivals.is_empty() {
                    table.numbered.remove(number);
                }
            }
        }
        table.note_spent(self.stub());
    }
}

/// All that one call has taken, besides its stub.
#[derive(Default)]
pub(super) struct Claims {
    /// The table had been reset this often. After another reset there is nothing to give back to.
    pub(super) generation: usize,
    /// It passed the filters of these watchers, and has this position in the window of each.
    pub(super) seen_by: Vec<(Arc<Watcher>, Option<usize>)>,
    pub(super) counted: Option<Ranked<CountedStub>>,
    /// It has only booked its place with that counted stub, and will count at its first poll.
    pub(super) is_booked: bool,
    /// The stub's closure has run.
    has_run: AtomicBool,
}

impl Claims {
    pub(super) fn note_run(&self) {
        self.has_run.store(true, Ordering::Relaxed);
    }

    /// Leaves the table as if the call had never been made, but for a one-time closure that has run.
    pub(super) fn give_back(&self, table: &mut Table, stub: Option<&Claim>) {
        for (watcher, _) in &self.seen_by {
            watcher.seen.fetch_sub(1, Ordering::Relaxed);
        }
        if table.generation != self.generation {
            return;
        }
        if let Some(counted) = &self.counted {
            table.cancel_booking(counted);
        }
        let Some(claim) = stub else { return };
        let stub = claim.stub();
        stub.forget_call();
        if stub.uses == Uses::Once && self.has_run.load(Ordering::Relaxed) {
            return;
        }
        table.spent.pop_if(|spent| spent.location == stub.source.location);
        table.spent_inherited.pop_if(|spent| *spent == stub.source.location);
        match claim {
            Claim::Ranked(ranked) => table.stubs.give_back(ranked),
            Claim::Counted(counted, ranked) => lock(&counted.answers).give_back(ranked),
            Claim::Numbered(number, stub) => table.numbered.entry(*number).or_default().push(Arc::clone(stub)),
            Claim::Watched(watcher, _) => table.watchers.push(Arc::clone(watcher)),
        }
    }
}
