//! Which recorders can ask the log.

use crate::api::recorder::mode::{Queryable, Tested};
use crate::engine::stubs::narrowing::Narrowing;
use crate::typed::signatures::replay::Replays;

/// A recorder of the signature `S` that can ask the log: one that is [`Queryable`], or is narrowed by a `when` closure
/// that the log's copies can be given to.
#[diagnostic::on_unimplemented(
    message = "this recorder cannot ask the log",
    label = "this asks the log",
    note = "`times` makes a stub that checks itself, so only `in_sequence` and answers can follow it",
    note = "`when` asks only if each argument can be rebuilt from the log's copy; otherwise narrow with `with(..)`, or \
            write `when(..).times(1)` before the call"
)]
pub trait Asks<S> {
    /// The filters.
    #[doc(hidden)]
    fn query(&self) -> &Narrowing<'_>;
}

#[diagnostic::do_not_recommend]
impl<S, M: Queryable> Asks<S> for M {
    fn query(&self) -> &Narrowing<'_> {
        self.asked()
    }
}

#[diagnostic::do_not_recommend]
impl<S: Replays> Asks<S> for Tested<'_> {
    fn query(&self) -> &Narrowing<'_> {
        self.0.replay_with(S::replay);
        &self.0
    }
}
