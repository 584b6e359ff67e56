//! What a spied function checks before it runs its body.

use std::any::TypeId;
use std::cell::Cell;
use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::task::{Context, Poll, Waker};

use crate::engine::ownership::scope::{self, Key};
use crate::engine::state::double::Role;
use crate::engine::state::info::Info;
use crate::engine::state::slot::Slot;
use crate::typed::driver::typed_call::BoxedCall;
use crate::typed::failing::owner::{new_double, refuse_if_lapsed};
use crate::typed::failing::raise::abandon;
use crate::value::Value;
use crate::value::bookkeeping::Bookkeeping;
use crate::value::log::value::record::record_unit;

/// The static beside each spied function.
///
/// A spy runs the original by calling the function again with a pass, which that entry uses up. The body therefore
/// stays exactly where and as it was written.
pub struct SpiedFn {
    /// Active spies, on all threads.
    spies: AtomicUsize,
    pub(crate) info: Info,
}

thread_local!(static PASS: Cell<*const SpiedFn> = const { Cell::new(std::ptr::null()) });

/// Withdraws a pass that was not used, which happens if the last spy went away in between.
pub struct Pass(());

impl Drop for Pass {
    fn drop(&mut self) {
        PASS.set(std::ptr::null());
    }
}

impl SpiedFn {
    /// A function with no spy on it.
    pub const fn new(info: Info) -> Self {
        // A strict function is always watched, so that a call with no spy fails.
        Self { spies: AtomicUsize::new(info.strict as usize), info }
    }

    pub(crate) fn key(&'static self, instantiation: TypeId) -> Key {
        Key::Spy(address(self), instantiation)
    }

    /// Notes that a spy was installed, or taken away.
    pub(crate) fn count(&self, installed: bool) {
        if installed {
            self.spies.fetch_add(1, Ordering::Relaxed);
        } else {
            self.spies.fetch_sub(1, Ordering::Relaxed);
        }
    }

    /// The load and branch that a function pays while nobody spies on it.
    #[inline(always)]
    pub fn is_watched(&self) -> bool {
        self.spies.load(Ordering::Relaxed) != 0
    }

    /// This thread's spy, unless the call is that spy's own way to the original.
    #[cold]
    #[inline(never)]
    pub fn spy(&'static self, instantiation: TypeId) -> Option<Slot> {
        if std::ptr::eq(PASS.get(), self) {
            PASS.set(std::ptr::null());
            return None;
        }
        if Bookkeeping::is_on() && !self.info.strict {
            return None;
        }
        let unguarded = || self.info.strict.then(|| Arc::new(new_double(&self.info, Role::Unguarded)));
        let key = self.key(instantiation);
        let spy = scope::find(key);
        if spy.is_none() {
            refuse_if_lapsed(key, &self.info, 0);
        }
        spy.or_else(unguarded).map(|double| Slot { double, method: 0 })
    }

    /// Runs a call that a spy takes, in a stack frame of its own.
    #[cold]
    #[inline(never)]
    pub fn out_of_line<R>(&self, call: impl FnOnce() -> R) -> R {
        call()
    }

    /// Lets the next entry into the function run its body.
    pub fn pass(&'static self) -> Pass {
        PASS.set(self);
        Pass(())
    }

    /// The same for an `async fn`, which is entered at its first poll.
    pub fn pass_async<F: Future>(&'static self, mut original: Pin<Box<F>>) -> impl Future<Output = F::Output> + use<F> {
        let mut entered = false;
        poll_fn(move |cx| {
            let _pass = (!std::mem::replace(&mut entered, true)).then(|| self.pass());
            original.as_mut().poll(cx)
        })
    }

    /// Runs an async original for `cx.original`, which cannot wait.
    pub fn finish_now<F: Future>(&'static self, instantiation: TypeId, original: F) -> F::Output {
        if let Poll::Ready(output) = pin!(original).poll(&mut Context::from_waker(Waker::noop())) {
            return output;
        }
        let message = format!(
            "`cx.original` cannot wait, and the body of `{}` has to: use `calls_original()` or `answers_async`",
            self.info.methods[0].name
        );
        match scope::find(self.key(instantiation)) {
            Some(spy) => spy.abandon_call(&message),
            None => abandon(&message),
        }
    }
}

/// Finishes a call whose body runs in place, however that returns.
pub struct Returning(pub Option<BoxedCall>, pub &'static str);

impl Drop for Returning {
    fn drop(&mut self) {
        if let Some(call) = self.0.as_mut().filter(|_| !std::thread::panicking()) {
            call.finish(if self.1 == "()" { record_unit(&()) } else { Value::unseen(self.1) });
        }
    }
}

/// What `on` compares.
pub fn address<T: ?Sized>(receiver: &T) -> usize {
    std::ptr::from_ref(receiver).addr()
}

/// Nothing has this. It bounds the installer of a `const fn`.
#[diagnostic::on_unimplemented(
    message = "a `const fn` cannot be spied on",
    label = "a spy is looked up at run time",
    note = "spy on its caller, or remove `const`"
)]
pub trait SpyOnConstFn {
    /// What the installer would give.
    type Guard;
}

/// Nothing has this. It bounds the installer of a function that returns `impl Future<Output = impl Trait>`.
#[diagnostic::on_unimplemented(
    message = "a function that returns `impl Future<Output = impl Trait>` cannot be spied on",
    label = "its output has no name",
    note = "make it an `async fn`"
)]
pub trait SpyOnUnnamedOutput {
    /// What the installer would give.
    type Guard;
}
