//! Following a line of a changed file back to the old text.

use std::ops::Range;

use similar::{DiffOp, DiffTag, TextDiff};

use crate::project::changes::Change;

pub struct LineMap(Vec<DiffOp>);

impl LineMap {
    pub fn new(change: &Change) -> Self {
        Self(TextDiff::from_lines(&change.before, &change.after).ops().to_vec())
    }

    /// The old lines that a new one may have come from, and the likeliest. Lines count from 1.
    pub fn origin(&self, line: usize) -> (Range<usize>, usize) {
        let index = line.saturating_sub(1);
        let Some(op) = self.0.iter().find(|op| op.new_range().contains(&index)) else { return (0..0, 1) };
        let old = op.old_range();
        let likeliest = (old.start + index - op.new_range().start + 1).min(old.end).max(1);
        (if op.tag() == DiffTag::Equal { likeliest..likeliest + 1 } else { old.start + 1..old.end + 1 }, likeliest)
    }
}
