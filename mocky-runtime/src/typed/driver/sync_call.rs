//! The driver of every sync call.
//!
//! A method with no original is `begin(..).answer(..)`. One that has an original runs it in its own frame, where a
//! `#[track_caller]` function still sees its caller and a spied function can go on into its body:
//!
//! ```text
//! let call = begin(slot, origin, Unstubbed::Original, &self, (key,), ArgumentAdapter { .. });
//! if call.is_for_original() {
//!     let (mut call, (key,)) = call.into_original();
//!     let result = self.real.get(key);
//!     call.finish(..);
//!     result
//! } else {
//!     call.answer(self, ResultAdapter { .. })
//! }
//! ```

use super::adapter::{ArgumentAdapter, ResultAdapter};
use super::typed_call::{BoxedCall, Step, Timing, TypedCall, Unstubbed};
use crate::engine::history::log::Origin;
use crate::engine::state::slot::Slot;

/// A call that knows how it is to be answered.
pub struct SyncCall<Args> {
    /// It is boxed because a spied method has room for it in its frame, even while no spy is installed.
    call: BoxedCall,
    arguments: Args,
}

/// Logs a call, counts it, blocks while a gate holds it, and chooses its stub.
#[track_caller]
pub fn begin<This, Args>(
    slot: &Slot,
    origin: Option<Origin>,
    unstubbed: Unstubbed,
    this: &This,
    arguments: Args,
    adapter: ArgumentAdapter<This, Args>,
) -> SyncCall<Args> {
    let mut call = TypedCall::new(slot, origin, unstubbed, Timing::Sync).boxed();
    (adapter.record)(&mut call, slot, &arguments);
    adapter.advance(&mut call, Step::Choose, this, &arguments);
    SyncCall { call, arguments }
}

impl<Args> SyncCall<Args> {
    /// Whether the provided, wrapped or spied code is to answer.
    pub fn is_for_original(&self) -> bool {
        self.call.is_for_original()
    }

    /// Gives the arguments back for that code, and the call to finish after it.
    pub fn into_original(self) -> (BoxedCall, Args) {
        (self.call, self.arguments)
    }

    /// Gets the result in any other way, and logs it.
    #[track_caller]
    pub fn answer<This, R>(mut self, this: This, adapter: ResultAdapter<This, Args, R>) -> R {
        adapter.answer(&mut self.call, this, self.arguments)
    }
}
