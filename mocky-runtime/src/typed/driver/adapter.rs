//! What a method tells the drivers: the few operations that need its types.
//!
//! `This` is the receiver, or `()` where nothing needs it. `Args` is the tuple of arguments, and `R` the result.
//!
//! An adapter comes in two halves, because a future may have to outlive `R`, and so cannot hold a type that names it.

use std::any::Any;

use super::typed_call::{Step, TypedCall};
use crate::engine::call::route::Route;
use crate::engine::state::slot::Slot;
use crate::value::stand_in::opaque::Opaque;

/// How to record and match a method's arguments.
pub struct ArgumentAdapter<This, Args> {
    /// Gives them to [`TypedCall::record`].
    pub record: fn(&mut TypedCall, &Slot, &Args),
    /// Shows matchers those that they can look at in place. The others are matched by the log's copies.
    pub expose: Option<Expose<Args>>,
    /// Runs a `when` or `on_where` closure. It is given the stand-ins of the arguments that a test cannot name.
    pub test: fn(&dyn Any, &[Opaque], &This, &Args) -> bool,
}

type Expose<Args> = fn(&Args) -> Vec<Option<&dyn Any>>;

impl<This, Args> ArgumentAdapter<This, Args> {
    /// Takes the call as far as `step`, with the live receiver and arguments in sight of its stubs.
    #[track_caller]
    pub(super) fn advance(&self, call: &mut TypedCall, step: Step, this: &This, arguments: &Args) {
        let exposed = match self.expose {
            Some(expose) => expose(arguments),
            None => Vec::new(),
        };
        call.advance(step, &exposed, &|closure, stand_ins| (self.test)(closure, stand_ins, this, arguments));
    }
}

/// Converts a stub's value to the result. The value is taken from the second argument, an `Option` of its type, if a
/// closure or a future has made it already.
pub type ConvertValue<R> = fn(&TypedCall, Option<&mut dyn Any>) -> R;

pub(super) type Contextual<This, Args, R> = fn(&TypedCall, This, Args) -> R;

/// How to get a method's result from each kind of answer that has it at once, and how to record it.
pub struct ResultAdapter<This, Args, R> {
    /// For a value.
    pub value: ConvertValue<R>,
    /// Hands the arguments to the stub's closure. It is also given `value`.
    pub closure: fn(&TypedCall, Args, ConvertValue<R>) -> R,
    /// The same for `answers_with`, if its `Cx` needs the receiver.
    pub contextual: Option<Contextual<This, Args, R>>,
    /// Borrows what `lends` was given, if the result borrows from the receiver.
    pub lent: Option<fn(&TypedCall, This) -> R>,
    /// Gives the receiver or a new instance, if the result is one.
    pub obvious: Option<fn(&TypedCall, This) -> R>,
    /// Gives the result to [`TypedCall::finish`].
    pub finish: fn(&mut TypedCall, &R),
}

impl<This, Args, R> ResultAdapter<This, Args, R> {
    /// For a method that only its original can answer.
    pub fn only_finishing(finish: fn(&mut TypedCall, &R)) -> Self {
        Self {
            value: |call, _| call.mistyped(),
            closure: |call, _, _| call.mistyped(),
            contextual: None,
            lent: None,
            obvious: None,
            finish,
        }
    }

    /// Gets the result of a call that has been routed, and logs it.
    #[track_caller]
    pub(super) fn answer(&self, call: &mut TypedCall, this: This, arguments: Args) -> R {
        // What the answer does not take drops after the result is logged, as at the end of a real method.
        let mut this = Some(this);
        let mut arguments = Some(arguments);
        let result = self.unlogged(call, &mut this, &mut arguments);
        (self.finish)(call, &result);
        result
    }

    #[track_caller]
    pub(super) fn unlogged(&self, call: &mut TypedCall, this: &mut Option<This>, arguments: &mut Option<Args>) -> R {
        let mut result = None;
        call.relaying_failures(&mut |call| {
            result = Some(match (call.route(), self.contextual, self.lent, self.obvious) {
                (Route::Value, ..) => (self.value)(call, None),
                (Route::Closure, ..) | (Route::Contextual, None, ..) => {
                    (self.closure)(call, call.taken(arguments), self.value)
                }
                (Route::Contextual, Some(contextual), ..) => contextual(call, call.taken(this), call.taken(arguments)),
                (Route::Lent, _, Some(lent), _) => lent(call, call.taken(this)),
                (Route::Obvious, _, _, Some(obvious)) => obvious(call, call.taken(this)),
                (Route::Lent | Route::Obvious | Route::Original | Route::Async | Route::Later, ..) => call.mistyped(),
            });
        });
        call.taken(&mut result)
    }
}
