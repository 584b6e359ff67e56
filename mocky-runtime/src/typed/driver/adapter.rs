//! What a method tells the drivers: the few operations that need its types.
//!
//! The runtime [derives](super::common) these for a common signature, and the macros [write](super::written) them for
//! any other.

use std::any::Any;

use super::typed_call::{BoxedCall, TypedCall};
use crate::engine::state::slot::Slot;
use crate::engine::stubs::inbox::Moved;
use crate::value::stand_in::opaque::Opaque;
use crate::value::store::Lease;

/// The arguments that matchers can look at in place, by position. The others are matched by the log's copies.
pub type Exposed<'a> = Vec<Option<&'a dyn Any>>;

/// The live arguments of one call.
pub trait Arguments {
    /// Gives them to [`TypedCall::record`].
    fn record(&self, call: &mut TypedCall, slot: &Slot);
    /// Shows them to matchers. It is `None` on a thread that may not touch them.
    fn expose(&self) -> Option<Exposed<'_>>;
    /// Runs a `when` or `on_where` closure. It is given the stand-ins of the arguments that a test cannot name.
    fn test(&self, closure: &dyn Any, stand_ins: &[Opaque]) -> bool;
    /// Lets go of them all, and gives those that a test can own.
    fn hand_over(&mut self, call: &TypedCall) -> Moved;
}

/// How far to take a call while its stubs can see the live arguments.
#[derive(Clone, Copy)]
pub enum Step {
    /// As far as the gates.
    Admit,
    /// Through the gates, blocking at any that still holds it, to its stub.
    Choose,
    /// To its stub before the first poll, if that may need the live arguments.
    ChooseEarly,
    /// To its stub before the first poll, unless a gate will hold it.
    Forward,
}

/// Where a result comes from, if it is there at once.
pub enum Source<'l, 's> {
    /// From [`TypedCall::value`].
    Value,
    /// From the stub's closure, which takes the arguments.
    Closure(&'l mut Lease<'s>),
    /// From one that also takes a `Cx`.
    Contextual(&'l mut Lease<'s>),
    /// It borrows what the mock was given to lend.
    Lent,
    /// It is the receiver, or a new instance.
    Obvious,
}

/// The place for a call's result.
pub trait Answers {
    /// Gets the result, and keeps it.
    fn answer(&mut self, call: &TypedCall, source: Source<'_, '_>);
}

/// Gives a result to [`TypedCall::finish`].
pub type Finish<R> = fn(&mut TypedCall, &R);

/// The types of an [`AsyncMethod`].
///
/// They stand apart because a future holds them. To prove it `Send`, the compiler works them out with each lifetime made
/// distinct, and only an impl with no bounds then still applies.
pub trait AsyncTypes {
    /// The method's result.
    type Output;
    /// The future of [`AsyncMethod::start`].
    type Started;
    /// The future of [`AsyncMethod::original`].
    type Original;
}

/// All that an async method's future holds: the receiver if it is needed, the arguments, and how to use them.
pub trait AsyncMethod:
    AsyncTypes<Started: Future<Output = (BoxedCall, Self::Output)>, Original: Future<Output = Self::Output>>
{
    /// Calls [`TypedCall::advance`] with the arguments.
    fn advance(&mut self, call: &mut TypedCall, step: Step);
    /// Calls [`TypedCall::answer`], and logs the result.
    fn answer(self, call: &mut TypedCall) -> Self::Output;
    /// Hands the arguments to an `answers_async` closure, and awaits its future. That gives the call back.
    fn start(self, call: BoxedCall) -> (Self::Started, Finish<Self::Output>);
    /// Calls the provided, wrapped or spied code.
    fn original(self, call: &TypedCall) -> (Self::Original, Finish<Self::Output>);
}
