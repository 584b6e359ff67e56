//! One recorder's stubs, in the order they are tried.

use std::collections::VecDeque;
use std::sync::Arc;

use super::stub::{Answer, Source, Stub};
use crate::value::scalar::Scalar;

pub(crate) struct Ranking {
    /// The only stub, for as long as nothing asks for it as a [`Stub`].
    constant: Option<Constant>,
    /// Sorted by rank.
    ranked: VecDeque<Ranked>,
    added: i64,
}

/// A lasting scalar answer to every call, as in `returns(true)`. It is common, and needs no allocation.
#[derive(Clone, Copy)]
struct Constant {
    scalar: Scalar,
    source: Source,
    used: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tier {
    Queued,
    Filtered,
    Plain,
    /// Survives a reset.
    Property,
}

/// Lower ranks are tried first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    pub(crate) tier: Tier,
    /// Written by `class.every`, and so outranked by the instance's own.
    pub(crate) inherited: bool,
    order: i64,
}

#[derive(Clone)]
pub(crate) struct Ranked {
    pub(crate) rank: Rank,
    pub(crate) stub: Arc<Stub>,
    pub(crate) used: bool,
    /// Counts down for queued stubs only.
    remaining: usize,
}

impl Ranking {
    #[inline]
    pub(super) const fn new() -> Self {
        Self { constant: None, ranked: VecDeque::new(), added: 0 }
    }

    pub(crate) fn in_order(&mut self) -> &VecDeque<Ranked> {
        self.promote_constant();
        &self.ranked
    }

    fn promote_constant(&mut self) {
        let Some(Constant { scalar, source, used }) = self.constant.take() else { return };
        self.add(Stub::scalar(scalar, source), Tier::Plain, false, 0);
        self.ranked[0].used = used;
    }

    pub(crate) fn add(&mut self, stub: Arc<Stub>, tier: Tier, inherited: bool, remaining: usize) {
        self.promote_constant();
        self.added += 1;
        let order = if let Tier::Queued = tier { self.added } else { -self.added };
        let ranked = Ranked { rank: Rank { tier, inherited, order }, stub, used: false, remaining };
        let position = self.position_after(Some(ranked.rank));
        self.ranked.insert(position, ranked);
    }

    /// Adds a plain stub of the recorder's own that answers every call with `scalar`.
    #[inline]
    pub(crate) fn add_constant(&mut self, scalar: Scalar, source: Source) {
        if self.constant.is_none() && self.ranked.is_empty() {
            self.constant = Some(Constant { scalar, source, used: false });
        } else {
            self.add(Stub::scalar(scalar, source), Tier::Plain, false, 0);
        }
    }

    /// Where the stubs ranked below `rank` start.
    pub(crate) fn position_after(&mut self, rank: Option<Rank>) -> usize {
        self.in_order().partition_point(|ranked| Some(ranked.rank) <= rank)
    }

    /// Uses the stub at this position of [`in_order`](Self::in_order) for one call, and tells if that used it up.
    pub(super) fn claim(&mut self, position: usize) -> (Arc<Stub>, bool) {
        let ranked = &mut self.ranked[position];
        ranked.used = true;
        let stub = Arc::clone(&ranked.stub);
        if let Tier::Queued = ranked.rank.tier {
            ranked.remaining -= 1;
            if ranked.remaining == 0 {
                self.ranked.remove(position);
                return (stub, true);
            }
        }
        (stub, false)
    }

    /// Uses the first stub if it lasts, takes every call and answers with a scalar, which needs no reference to it.
    #[inline]
    pub(crate) fn claim_scalar(&mut self) -> Option<Scalar> {
        if let Some(constant) = &mut self.constant {
            constant.used = true;
            return Some(constant.scalar);
        }
        let first = self.ranked.front_mut()?;
        match (&first.stub.answer, first.rank.tier) {
            (&Answer::Scalar(scalar), Tier::Plain) if first.stub.narrowing.filters.is_empty() => {
                first.used = true;
                Some(scalar)
            }
            _ => None,
        }
    }

    /// Whether there is a stub that is not a property's. Those rank last.
    pub(super) fn has_own(&self) -> bool {
        self.constant.is_some() || self.ranked.front().is_some_and(|first| first.rank.tier < Tier::Property)
    }

    /// Takes out all stubs but those of properties.
    pub(super) fn take_own(&mut self) -> Vec<Arc<Stub>> {
        self.constant = None;
        let mut own = Vec::new();
        while self.has_own()
            && let Some(ranked) = self.ranked.pop_front()
        {
            own.push(ranked.stub);
        }
        own
    }
}
