//! Pairs as many matchers as possible with an item each: a maximum bipartite matching, by augmenting paths.

use std::collections::VecDeque;

/// Who is paired with whom, by position.
pub(super) struct Pairing {
    item_of: Vec<Option<usize>>,
    matcher_of: Vec<Option<usize>>,
}

impl Pairing {
    /// Asks `fits` once for each matcher and item, and takes at most cubic time.
    pub(super) fn largest(matchers: usize, items: usize, fits: impl Fn(usize, usize) -> bool) -> Self {
        let fitting_items = |matcher| (0..items).filter(|&item| fits(matcher, item)).collect();
        let candidates: Vec<Vec<usize>> = (0..matchers).map(fitting_items).collect();
        let mut pairing = Self { item_of: vec![None; matchers], matcher_of: vec![None; items] };
        for matcher in 0..matchers {
            pairing.add(matcher, &candidates);
        }
        pairing
    }

    pub(super) fn spare_matchers(&self) -> Vec<usize> {
        unpaired(&self.item_of)
    }

    pub(super) fn spare_items(&self) -> Vec<usize> {
        unpaired(&self.matcher_of)
    }

    /// Finds `newcomer` an item, if need be by moving a chain of matchers on to others, the last of them spare.
    fn add(&mut self, newcomer: usize, candidates: &[Vec<usize>]) {
        let mut wanted_by = vec![None; self.matcher_of.len()];
        let mut seeking = VecDeque::from([newcomer]);
        while let Some(matcher) = seeking.pop_front() {
            for &item in &candidates[matcher] {
                if wanted_by[item].is_some() {
                    continue;
                }
                wanted_by[item] = Some(matcher);
                match self.matcher_of[item] {
                    Some(holder) => seeking.push_back(holder),
                    None => return self.hand_over(item, &wanted_by),
                }
            }
        }
    }

    /// Gives `spare` to the matcher that wants it, and so on with the item that this frees.
    fn hand_over(&mut self, spare: usize, wanted_by: &[Option<usize>]) {
        let mut freed = Some(spare);
        while let Some(item) = freed {
            self.matcher_of[item] = wanted_by[item];
            freed = wanted_by[item].and_then(|matcher| self.item_of[matcher].replace(item));
        }
    }
}

fn unpaired(partners: &[Option<usize>]) -> Vec<usize> {
    (0..partners.len()).filter(|&position| partners[position].is_none()).collect()
}
