//! Getting at the value or closure of a call's stub, as its type.

use std::any::Any;
use std::marker::PhantomData;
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
    /// What is in `made`, or else the stubbed value, or else `()`, or else a default where one is allowed.
    pub fn value<R: 'static>(&self, made: Option<&mut dyn Any>, default: WriteDefault) -> R {
        let mut value = None::<R>;
        match made {
            None => self.write_value(&mut value, default),
            Some(made) => match made.downcast_mut() {
                Some(made) => return self.taken(made),
                None => self.mistyped(),
            },
        }
        self.taken(&mut value)
    }

    fn write_value(&self, out: &mut dyn Any, default: WriteDefault) {
        if self.takes_default {
            if !default(out) {
                self.fail(
                    "has failed while its thread unwinds or exits, and its result has no `Default` to go on with",
                );
            }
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
            _ => {}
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

    /// Runs the chosen closure. `body` is given the function pointer, of type `F`, that calls it.
    pub fn run<F: Copy + 'static, R>(&self, body: impl FnOnce(F, &mut Lease<'_>) -> R) -> R {
        let mut job = TypedJob { body: Some(body), result: None, pointer: PhantomData };
        self.run_erased(&mut job);
        match job.result {
            Some(result) => result,
            None => self.mistyped(),
        }
    }

    fn run_erased(&self, job: &mut dyn Job) {
        if let Some(stub @ Stub { answer: Answer::Closure(store, runner, _), .. }) =
            self.invocation.stub().map(Arc::as_ref)
        {
            let mut lease = self.lease(stub, store);
            self.invocation.note_run();
            self.slot().answering(&mut || job.run(*runner, &mut lease));
        }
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

/// The run of a stored closure, without its types. A `dyn FnMut` would add two functions for each signature.
trait Job {
    fn run(&mut self, runner: &dyn Any, lease: &mut Lease<'_>);
}

struct TypedJob<F, Body, R> {
    body: Option<Body>,
    result: Option<R>,
    pointer: PhantomData<F>,
}

impl<F: Copy + 'static, Body: FnOnce(F, &mut Lease<'_>) -> R, R> Job for TypedJob<F, Body, R> {
    fn run(&mut self, runner: &dyn Any, lease: &mut Lease<'_>) {
        let Some(&pointer) = runner.downcast_ref() else { return };
        let Some(body) = self.body.take() else { return };
        self.result = Some(body(pointer, lease));
    }
}
