//! Getting a result out of the chosen stub.

use std::any::Any;
use std::sync::Arc;

use super::Invocation;
use super::default::{Need, WriteDefault};
use crate::failure;
use crate::report;
use crate::scope::mute::Muted;
use crate::store::{Denied, Lease, Store};
use crate::table::stub::{Answer, Stub};
use crate::value::opaque::{Made, Opaque};
use crate::value::{Value, fill};

impl Invocation<'_> {
    /// The stubbed value, or else `()`, or else a default where one is allowed.
    #[track_caller]
    pub fn value<R: 'static>(&self, default: WriteDefault) -> R {
        let mut slot = None::<R>;
        self.write_value(&mut slot, default);
        match slot {
            Some(value) => value,
            None => self.mistyped(),
        }
    }

    #[track_caller]
    fn write_value(&self, slot: &mut dyn Any, default: WriteDefault) {
        if let Some(scalar) = self.scalar {
            return scalar.write(slot);
        }
        let Some(stub) = &self.stub else { return self.write_unstubbed(slot, default) };
        match &stub.answer {
            Answer::Scalar(scalar) => scalar.write(slot),
            Answer::Repeated(store, clone) => {
                let lease = self.lease(stub, store);
                let _muted = Muted::begin();
                clone(lease.any(), slot);
            }
            Answer::Value(store, make) => make(&mut self.lease(stub, store), slot),
            _ => {}
        }
    }

    #[track_caller]
    fn write_unstubbed(&self, slot: &mut dyn Any, default: WriteDefault) {
        if slot.is::<Option<()>>() {
            return fill(slot, ());
        }
        if self.slot.double.is_lenient() && default(Need::Default, slot) {
            return;
        }
        let message = report::call::unanswered(self);
        // Called from a `Drop` during a panic, any value is better than aborting the process.
        if std::thread::panicking() && default(Need::Anything, slot) {
            return self.complain(&message);
        }
        self.slot.double.remember(&message);
        failure::abandon(&message)
    }

    /// The chosen closure and the function pointer, of type `F`, that runs it.
    #[track_caller]
    pub fn closure<F: Copy + 'static>(&self) -> (F, Lease<'_>) {
        let (runner, lease) = self.erased_closure();
        match runner.downcast_ref() {
            Some(runner) => (*runner, lease),
            None => self.mistyped(),
        }
    }

    #[track_caller]
    fn erased_closure(&self) -> (&dyn Any, Lease<'_>) {
        match self.stub.as_deref() {
            Some(stub @ Stub { answer: Answer::Closure(store, runner, _), .. }) => (&**runner, self.lease(stub, store)),
            _ => self.mistyped(),
        }
    }

    #[track_caller]
    fn lease<'l>(&self, stub: &Stub, store: &'l Store) -> Lease<'l> {
        let denied = match store.lease() {
            Ok(lease) => return lease,
            Err(denied) => denied,
        };
        let problem = match denied {
            Denied::OtherThread => {
                "is not `Send` and was written on another thread: make the call on that thread, or build the value in `answers(..)`"
            }
            Denied::Reentered => {
                "is still running further up this thread's stack: use `answers_with`, which may re-enter"
            }
            Denied::Deadlock => {
                "is running on a thread that waits for this one, which would deadlock: use `answers_with`, which excludes nobody"
            }
        };
        self.fail(&format!("cannot be answered: its `{}` at {} {problem}", stub.source.verb, stub.source.location))
    }

    /// The value made for an [`Opaque`] result.
    #[track_caller]
    pub fn made<T>(&self, made: Made<T>, recipe: &Opaque) -> T {
        match made.finish(recipe) {
            Ok(value) => value,
            Err(why) => self.fail(&why),
        }
    }

    /// Unwraps what shortens a stub's `'static` value to the lifetimes of the signature.
    #[track_caller]
    pub fn shortened<F>(&self, conversion: Option<F>) -> F {
        match conversion {
            Some(conversion) => conversion,
            None => self.fail(
                "cannot be answered with a `'static` value, because its result is invariant over a lifetime: use `answers_with`",
            ),
        }
    }

    /// Fails a call whose stub does not fit the branch it reached.
    #[track_caller]
    pub fn mistyped(&self) -> ! {
        self.fail("has a stub whose answer this signature cannot return")
    }

    /// Generic code cannot copy a result of a type parameter, but a `returns` stub still holds the very value.
    pub(super) fn stubbed_copy(&self, returned: &Value<'_>) -> Option<Value<'static>> {
        match (returned, &self.stub) {
            (Value::Kept(kept), Some(stub)) if kept.is_unownable() => match &stub.answer {
                Answer::Repeated(store, clone) => Some(kept.completed(Arc::clone(store), *clone)),
                _ => None,
            },
            _ => None,
        }
    }
}
