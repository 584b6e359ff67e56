//! A call's way through the stubs that have no count.

use super::claims::Claim;
use crate::engine::state::table::Table;
use crate::engine::stubs::ranking::{Rank, Ranked, Tier};
use crate::engine::stubs::stub::Stub;
use crate::value::Value;

/// Which stub answers a call. Its methods run under the double's lock, and the caller runs matchers in between.
#[derive(Default)]
pub(super) struct Choice {
    /// The stubs up to this rank have been tried.
    pub(super) tried: Option<Rank>,
    pub(super) claim: Option<Claim>,
    /// The search is over, with or without a stub.
    pub(super) is_made: bool,
}

impl Choice {
    /// Goes on until the choice is made, or else gives the next stub, whose filters the caller has to test.
    pub(super) fn advance(
        &mut self,
        table: &mut Table,
        arguments: &[Value<'_>],
        is_phantom: bool,
    ) -> Option<Ranked<Stub>> {
        while !self.is_made {
            match table.stubs.after(self.tried, arguments) {
                // A phantom call takes only a stub on which it leaves no trace.
                Some(next) if is_phantom && (next.rank.tier == Tier::Queued || !next.item.is_constant()) => {
                    self.tried = Some(next.rank);
                }
                Some(next) if next.item.narrowing.filters.is_empty() => self.take(table, &next, is_phantom),
                Some(next) => return Some(next),
                None => self.is_made = true,
            }
        }
        None
    }

    /// Chooses a stub that the call matches, unless another thread has just used it up.
    pub(super) fn take(&mut self, table: &mut Table, stub: &Ranked<Stub>, is_phantom: bool) {
        if table.claim(stub) {
            self.make(Claim::Ranked(stub.clone()), is_phantom);
        }
    }

    pub(super) fn make(&mut self, claim: Claim, is_phantom: bool) {
        if !is_phantom {
            claim.stub().note_call();
        }
        self.claim = Some(claim);
        self.is_made = true;
    }
}
