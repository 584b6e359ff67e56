//! Finding the next stub that a call matches, with no lock held while matchers run.

use super::narrowing::{Subject, Unmatchable};
use super::ranking::{Candidate, Rank, Ranked, Ranking};
use crate::engine::state::slot::Slot;
use crate::engine::state::table::Table;
use crate::value::bookkeeping::Muting;

impl Slot {
    /// The first eligible candidate after `tried` that accepts `subject`.
    ///
    /// `tried` moves before each is tested, so that a call can go on past one whose matcher failed or panicked.
    pub(crate) fn next_match<T: Candidate>(
        &self,
        ranking: fn(&mut Table) -> &mut Ranking<T>,
        tried: &mut Option<Rank>,
        subject: &Subject<'_>,
        is_eligible: impl Fn(&Ranked<T>) -> bool,
    ) -> Result<Option<Ranked<T>>, Unmatchable> {
        while let Some(run) = self.with_table(|table| ranking(table).after(*tried, subject.arguments)) {
            let mut muting = Muting::new();
            for next in run.items() {
                *tried = Some(next.rank);
                if is_eligible(next) {
                    match next.item.narrowing().accepts(subject, &mut muting) {
                        Ok(false) => {}
                        Ok(true) => return Ok(Some(next.clone())),
                        Err(why) => return Err(why),
                    }
                }
                if run.is_stale() {
                    break;
                }
            }
        }
        Ok(None)
    }
}
