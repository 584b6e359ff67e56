//! The driver of every sync call: [`begin_sync`], and then [`TypedCall::answer`].
//!
//! A method that has an original asks [`TypedCall::is_for_original`] between the two. It runs that code in its own frame,
//! where a `#[track_caller]` function still sees its caller, and a spied function can go on into its body.

use super::adapter::{Answers, Arguments, Source, Step};
use super::typed_call::{BoxedCall, Timing, TypedCall, Unstubbed};
use crate::engine::call::route::Route;
use crate::engine::history::log::Origin;
use crate::engine::state::slot::Slot;

/// Logs a call, counts it, blocks while a gate holds it, and chooses its stub.
#[track_caller]
pub(super) fn begin_sync(
    slot: &Slot,
    origin: Option<Origin>,
    unstubbed: Unstubbed,
    arguments: &mut dyn Arguments,
) -> BoxedCall {
    let mut call = TypedCall::begin(slot, origin, unstubbed, Timing::Sync, arguments);
    call.advance(Step::Choose, arguments);
    call
}

impl TypedCall {
    /// Has the method get its result as the route says. An async call comes here too, once it has nothing to wait for.
    #[track_caller]
    pub(super) fn answer(&mut self, method: &mut dyn Answers) {
        self.relaying_failures(&mut |call| match call.route() {
            Route::Value => method.answer(call, Source::Value),
            Route::Later => {
                call.block_for_reply();
                method.answer(call, Source::Value);
            }
            Route::Closure => call.with_closure(&mut |lease| method.answer(call, Source::Closure(lease))),
            Route::Contextual => call.with_closure(&mut |lease| method.answer(call, Source::Contextual(lease))),
            Route::Lent => method.answer(call, Source::Lent),
            Route::Obvious => method.answer(call, Source::Obvious),
            Route::Original | Route::Async => call.mistyped(),
        });
    }
}
