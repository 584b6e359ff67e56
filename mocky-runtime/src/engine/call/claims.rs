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
pub(crate) enum Claim {
    Ranked(Ranked<Stub>),
    /// From the counted stub that took the call.
    Counted(Ranked<Stub>),
    /// From among the `nth` stubs of the call with this number.
    Numbered(usize, Arc<Stub>),
    /// An `nth` stub that has filters.
    Watched(Arc<Watcher>, Arc<Stub>),
}

impl Claim {
    #[inline(always)]
    pub(crate) fn stub(&self) -> &Arc<Stub> {
        match self {
            Self::Ranked(ranked) | Self::Counted(ranked) => &ranked.item,
            Self::Numbered(_, stub) | Self::Watched(_, stub) => stub,
        }
    }

    /// Takes an `nth` stub out of its table. The others were claimed as they were found.
    pub(crate) fn take_nth(&self, table: &mut Table) {
        match self {
            Self::Ranked(_) | Self::Counted(_) => return,
            Self::Watched(watcher, _) => table.unwatch(watcher),
            Self::Numbered(number, stub) => {
                let rivals = table.numbered.entry(*number).or_default();
                rivals.retain(|rival| !Arc::ptr_eq(rival, stub));
                if rivals.is_empty() {
                    table.numbered.remove(number);
                }
            }
        }
        table.note_spent(self.stub().source);
    }
}

/// All that one call has taken, besides its stub.
#[derive(Default)]
pub(crate) struct Claims {
    /// The table's, when they were made. After a reset there is nothing to give back to.
    pub(crate) generation: usize,
    /// The watchers whose filters it passed, and its position in the window of each.
    pub(crate) seen_by: Vec<(Arc<Watcher>, Option<usize>)>,
    pub(crate) counted: Option<Ranked<CountedStub>>,
    /// Whether the stub's closure has run.
    pub(crate) has_run: AtomicBool,
}

impl Claims {
    /// Leaves the table as if the call had never been made, but for a one-time closure that has run.
    pub(crate) fn give_back(&self, table: &mut Table, stub: Option<&Claim>) {
        for (watcher, _) in &self.seen_by {
            watcher.seen.fetch_sub(1, Ordering::Relaxed);
        }
        if table.generation != self.generation {
            return;
        }
        if let Some(counted) = &self.counted {
            table.give_back_counted(counted);
        }
        let Some(claim) = stub else { return };
        let stub = claim.stub();
        stub.forget_call();
        if stub.uses == Uses::Once && self.has_run.load(Ordering::Relaxed) {
            return;
        }
        table.spent.pop_if(|spent| spent.location == stub.source.location);
        match claim {
            Claim::Ranked(ranked) => table.stubs.give_back(ranked),
            Claim::Counted(ranked) => {
                self.counted.iter().for_each(|counted| lock(&counted.item.answers).give_back(ranked))
            }
            Claim::Numbered(number, stub) => table.numbered.entry(*number).or_default().push(Arc::clone(stub)),
            Claim::Watched(watcher, _) => table.watchers.push(Arc::clone(watcher)),
        }
    }
}
