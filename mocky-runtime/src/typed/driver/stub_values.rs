//! Getting at the value or closure of a call's stub, as its type.

use std::any::Any;
use std::sync::Arc;

use super::typed_call::TypedCall;
use crate::engine::checks::failure::Problem;
use crate::engine::stubs::stub::{Answer, Stub};
use crate::typed::results::default::WriteDefault;
use crate::value::bookkeeping::{self, Bookkeeping};
use crate::value::erased::fill;
use crate::value::stand_in::opaque::{Made, Opaque};
use crate::value::store::{Lease, Store};

impl TypedCall {
    /// The reply or the stubbed value, or else `()`, or else a default where one is allowed.
    pub fn value<R: 'static>(&self, default: WriteDefault) -> R {
        let mut value = None::<R>;
        self.write_value(&mut value, default);
        self.taken(&mut value)
    }

    pub(crate) fn write_value(&self, out: &mut dyn Any, default: WriteDefault) {
        if self.takes_default {
            if !default(out) {
                self.fail(
                    "has failed while its thread unwinds or exits, and its result has no `Default` to go on with",
                );
            }
            return;
        }
        if let Some(reply) = self.supplied.clone().or_else(|| self.replied()) {
            let Ok(mut lease) = reply.store.lease() else {
                self.fail(
                    "cannot take its reply, which is not `Send` and was sent on another thread: reply on the call's",
                )
            };
            (reply.take)(&mut lease, out);
            return;
        }
        let Some(stub) = self.invocation.stub() else { return self.write_unstubbed(out, default) };
        match &stub.answer {
            Answer::Repeated(store, clone) => match &**store {
                Store::Plain(value) => clone(&**value, out),
                store => {
                    let lease = self.lease(stub, store);
                    let _bookkeeping = Bookkeeping::begin();
                    clone(lease.any(), out);
                }
            },
            Answer::Series(series) => {
                let (value, clone) = series.advance();
                let mut lease = self.lease(stub, &value.store);
                if let Some(clone) = clone {
                    let _bookkeeping = Bookkeeping::begin();
                    clone(lease.any(), out);
                } else if !(value.take)(&mut lease, out) {
                    drop(lease);
                    self.abandon(
                        &self.invocation.failure(Problem::Spent { source: stub.source, is_error: value.is_error }),
                    );
                }
            }
            Answer::Value(store, make) => {
                let mut lease = self.lease(stub, store);
                self.slot().answering(&mut || make(&mut lease, out));
            }
            Answer::Mock(mock) => (mock.make)(&mut self.lease(stub, &mock.store), out),
            Answer::Closure(..)
            | Answer::Lent(_)
            | Answer::Leaked(_)
            | Answer::LentMutably(_)
            | Answer::Pending
            | Answer::Panics(_)
            | Answer::Original => self.mistyped(),
        }
    }

    fn write_unstubbed(&self, out: &mut dyn Any, default: WriteDefault) {
        if out.is::<Option<()>>() && self.invocation.may_fall_back() {
            return fill(out, ());
        }
        let double = &self.slot().double;
        if double.is_lenient() && default(out) {
            return;
        }
        // Unwinding could poison a lock that the user's `Debug` holds, so a made-up value is the gentler way out.
        if self.invocation.is_phantom && default(out) {
            return bookkeeping::spoil();
        }
        self.abandon(&self.invocation.unanswered())
    }

    /// Lets `work` run the stub's closure, as this thread's answer.
    pub(super) fn with_closure(&self, work: &mut dyn FnMut(&mut Lease<'_>)) {
        let Some(stub @ Stub { answer: Answer::Closure(store, ..), .. }) = self.invocation.stub().map(Arc::as_ref)
        else {
            self.mistyped()
        };
        let mut lease = self.lease(stub, store);
        self.invocation.note_run();
        self.slot().answering(&mut || work(&mut lease));
    }

    /// The function pointer, of type `F`, that runs the stub's closure.
    pub fn runner<F: Copy + 'static>(&self) -> F {
        match self.erased_runner().downcast_ref() {
            Some(runner) => *runner,
            None => self.mistyped(),
        }
    }

    fn erased_runner(&self) -> &dyn Any {
        let Some(Answer::Closure(_, runner, _)) = self.stub_answer() else { self.mistyped() };
        *runner
    }

    /// Lets `start` run the stub's `answers_async` closure, and gives the future.
    pub fn started<Fut>(&self, start: impl FnOnce(&mut Lease<'_>) -> Fut) -> Fut {
        let mut start = Some(start);
        let mut future = None;
        self.with_closure(&mut |lease| future = Some(self.taken(&mut start)(lease)));
        self.taken(&mut future)
    }

    fn lease<'l>(&self, stub: &Stub, store: &'l Store) -> Lease<'l> {
        match store.lease() {
            Ok(lease) => lease,
            Err(denied) => self.abandon(&self.invocation.failure(Problem::Denied(stub.source, denied))),
        }
    }

    /// The value made for an [`Opaque`] result.
    pub fn made<T>(&self, made: Made<T>, recipe: &Opaque) -> T {
        match made.finish(recipe) {
            Ok(value) => value,
            Err(why) => self.fail(&why),
        }
    }

    /// Unwraps what shortens a stub's `'static` value to the lifetimes of the signature.
    pub fn shortened<F>(&self, conversion: Option<F>) -> F {
        match conversion {
            Some(conversion) => conversion,
            None => self.fail(
                "cannot be answered with a `'static` value, because its result is invariant over a lifetime: use `answers_with`",
            ),
        }
    }
}
