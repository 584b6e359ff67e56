//! Stubs in the order they are tried.

use std::collections::VecDeque;
use std::sync::Arc;

use super::index::{Index, Key};
use super::narrowing::{Narrowing, Positions};
use crate::value::Value;

/// Fewer stubs than this are quicker to try one by one.
const INDEXED_FROM: usize = 16;

/// What a [`Ranking`] holds: a stub, counted or not.
pub(crate) trait Candidate {
    fn narrowing(&self) -> &Narrowing<'static>;
    /// Whether `class.every` wrote it, so that the instance's own outrank it.
    fn is_inherited(&self) -> bool;
    /// Whether choosing or serving it takes the live arguments or receiver.
    fn needs_arguments(&self) -> bool;
}

pub(crate) struct Ranking<T> {
    /// They are sorted by rank.
    ranked: VecDeque<Ranked<T>>,
    added: i64,
    /// This many of them need the live arguments.
    needing_arguments: usize,
    keyed: Option<Keyed>,
}

/// The ranks, by key.
#[derive(Default)]
struct Keyed {
    ranks: Index<Rank>,
    /// Each key has one of these sets of positions.
    positions: Vec<Positions>,
}

impl Keyed {
    fn insert<T: Candidate>(&mut self, ranked: &Ranked<T>) {
        let key = Key::of(ranked.item.narrowing());
        self.positions.extend(key.map(|key| key.positions).filter(|positions| !self.positions.contains(positions)));
        self.ranks.insert(key, ranked.rank);
    }
}

/// Up to `Queued`, the oldest of a tier is tried first. After that, the newest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tier {
    /// A narrowed `times(0)`.
    Forbidding,
    Counted,
    /// A counted stub that has had its maximum, or will have once its futures are polled.
    Full,
    Queued,
    Filtered,
    Plain,
    /// Survives a reset.
    Property,
}

/// Lower ranks are tried first, and no two in a ranking are the same.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    pub(crate) tier: Tier,
    inherited: bool,
    order: i64,
}

pub(crate) struct Ranked<T> {
    pub(crate) rank: Rank,
    pub(crate) item: Arc<T>,
    /// It takes this many more calls, if there is a limit.
    uses_left: Option<usize>,
}

impl<T> Clone for Ranked<T> {
    fn clone(&self) -> Self {
        Self { item: Arc::clone(&self.item), ..*self }
    }
}

impl<T> Default for Ranking<T> {
    fn default() -> Self {
        Self { ranked: VecDeque::new(), added: 0, needing_arguments: 0, keyed: None }
    }
}

impl<T: Candidate> Ranking<T> {
    pub(crate) fn in_order(&self) -> impl Iterator<Item = &Ranked<T>> {
        self.ranked.iter()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.ranked.is_empty()
    }

    pub(crate) fn needs_arguments(&self) -> bool {
        self.needing_arguments > 0
    }

    pub(crate) fn add(&mut self, item: Arc<T>, tier: Tier, uses_left: Option<usize>) {
        self.added += 1;
        let order = if tier <= Tier::Queued { self.added } else { -self.added };
        self.insert(Ranked { rank: Rank { tier, inherited: item.is_inherited(), order }, item, uses_left });
    }

    fn insert(&mut self, ranked: Ranked<T>) {
        self.needing_arguments += usize::from(ranked.item.needs_arguments());
        if let Some(keyed) = &mut self.keyed {
            keyed.insert(&ranked);
        }
        self.ranked.insert(self.ranked.partition_point(|other| other.rank < ranked.rank), ranked);
    }

    fn remove(&mut self, rank: Rank) -> Option<Ranked<T>> {
        let removed = self.ranked.remove(self.position(rank)?)?;
        self.needing_arguments -= usize::from(removed.item.needs_arguments());
        self.keyed.iter_mut().for_each(|keyed| keyed.ranks.remove(Key::of(removed.item.narrowing()), rank));
        Some(removed)
    }

    /// Moves a candidate to another tier, if it is in the one.
    pub(crate) fn move_between(&mut self, rank: Rank, from: Tier, to: Tier) {
        if let Some(moved) = self.remove(Rank { tier: from, ..rank }) {
            self.insert(Ranked { rank: Rank { tier: to, ..rank }, ..moved });
        }
    }

    fn position(&self, rank: Rank) -> Option<usize> {
        self.ranked.binary_search_by_key(&rank, |ranked| ranked.rank).ok()
    }

    pub(crate) fn first(&self) -> Option<&Ranked<T>> {
        self.ranked.front()
    }

    /// The one to try next on these arguments: after that of rank `tried`, or the first.
    pub(crate) fn after(&mut self, tried: Option<Rank>, arguments: &[Value<'_>]) -> Option<Ranked<T>> {
        if self.keyed.is_none() && self.ranked.len() >= INDEXED_FROM {
            let keyed = self.keyed.insert(Keyed::default());
            self.ranked.iter().for_each(|ranked| keyed.insert(ranked));
        }
        if let Some(Keyed { ranks, positions }) = self.keyed.as_ref().filter(|keyed| !keyed.positions.is_empty())
            && let Some(keys) = positions.iter().map(|own| Key::of_call(*own, arguments)).collect::<Option<Vec<_>>>()
        {
            return self.ranked.get(self.position(ranks.after(tried, &keys)?)?).cloned();
        }
        let position = tried.map_or(0, |tried| self.ranked.partition_point(|ranked| ranked.rank <= tried));
        self.ranked.get(position).cloned()
    }

    /// Whether one with no filter lasts, or is next in its queue.
    pub(crate) fn takes_any_call(&self) -> bool {
        let lasting = self.ranked.iter().rev().take_while(|ranked| ranked.rank.tier >= Tier::Plain);
        self.ranked.front().into_iter().chain(lasting).any(|ranked| ranked.item.narrowing().filters.is_empty())
    }

    /// Uses a candidate for one call, and tells whether that used it up. `None` if another thread just did.
    pub(crate) fn claim(&mut self, Ranked { rank, uses_left, .. }: &Ranked<T>) -> Option<bool> {
        if uses_left.is_none() {
            return Some(false);
        }
        let position = self.position(*rank)?;
        let uses_left = self.ranked[position].uses_left.as_mut()?;
        *uses_left -= 1;
        let is_spent = *uses_left == 0;
        if is_spent {
            // The caller still holds the candidate, so nothing of the user's drops here.
            self.remove(*rank);
        }
        Some(is_spent)
    }

    /// Undoes a [`claim`](Self::claim).
    pub(crate) fn give_back(&mut self, claimed: &Ranked<T>) {
        match self.position(claimed.rank) {
            Some(position) => self.ranked[position].uses_left.iter_mut().for_each(|uses| *uses += 1),
            None => self.insert(Ranked { uses_left: Some(1), ..claimed.clone() }),
        }
    }

    /// Whether there is one that is not a property's. Those rank last.
    pub(crate) fn has_own(&self) -> bool {
        self.ranked.front().is_some_and(|first| first.rank.tier < Tier::Property)
    }

    /// Takes out all but those of properties, which need no arguments.
    pub(crate) fn take_own(&mut self) -> Vec<Ranked<T>> {
        self.needing_arguments = 0;
        self.keyed = None;
        let own = self.ranked.partition_point(|ranked| ranked.rank.tier < Tier::Property);
        self.ranked.drain(..own).collect()
    }
}
