//! One recorder's stubs, in the order they are tried.

use std::collections::VecDeque;
use std::sync::Arc;

use super::stub::Stub;

#[derive(Default)]
pub(crate) struct Ranking {
    /// Sorted by rank.
    ranked: VecDeque<Ranked>,
    added: i64,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tier {
    /// Tried oldest first. All others are tried newest first.
    Queued,
    Filtered,
    Plain,
    /// Survives a reset.
    Property,
}

/// Lower ranks are tried first, and no two stubs of a recorder have the same.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    pub(crate) tier: Tier,
    inherited: bool,
    order: i64,
}

#[derive(Clone)]
pub(crate) struct Ranked {
    pub(crate) rank: Rank,
    pub(crate) stub: Arc<Stub>,
    /// How many more calls it takes, if there is a limit.
    uses_left: Option<usize>,
}

impl Ranking {
    pub(crate) fn in_order(&self) -> &VecDeque<Ranked> {
        &self.ranked
    }

    pub(crate) fn add(&mut self, stub: Arc<Stub>, tier: Tier, uses_left: Option<usize>) {
        self.added += 1;
        let order = if tier == Tier::Queued { self.added } else { -self.added };
        let rank = Rank { tier, inherited: stub.inherited, order };
        let position = self.ranked.partition_point(|ranked| ranked.rank < rank);
        self.ranked.insert(position, Ranked { rank, stub, uses_left });
    }

    /// The stub to try after the one of rank `tried`, or the first.
    pub(crate) fn after(&self, tried: Option<Rank>) -> Option<&Ranked> {
        self.ranked.get(tried.map_or(0, |tried| self.ranked.partition_point(|ranked| ranked.rank <= tried)))
    }

    /// Uses a stub for one call, and tells whether that used it up. `None` if it is gone.
    pub(super) fn claim(&mut self, rank: Rank) -> Option<bool> {
        let position = self.ranked.binary_search_by_key(&rank, |ranked| ranked.rank).ok()?;
        let uses_left = &mut self.ranked[position].uses_left;
        *uses_left = uses_left.map(|uses| uses - 1);
        let is_spent = *uses_left == Some(0);
        if is_spent {
            self.ranked.remove(position);
        }
        Some(is_spent)
    }

    /// Whether there is a stub that is not a property's. Those rank last.
    pub(super) fn has_own(&self) -> bool {
        self.ranked.front().is_some_and(|first| first.rank.tier < Tier::Property)
    }

    /// Takes out all stubs but those of properties.
    pub(super) fn take_own(&mut self) -> Vec<Ranked> {
        let own = self.ranked.partition_point(|ranked| ranked.rank.tier < Tier::Property);
        self.ranked.drain(..own).collect()
    }
}
