//! Spies: the guard a test holds, and what a spied function checks.

use std::cell::Cell;
use std::fmt;
use std::future::poll_fn;
use std::ops::Deref;
use std::pin::{Pin, pin};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::task::{Context, Poll, Waker};

use crate::call::Invocation;
use crate::double::{Double, Role, Slot};
use crate::failure;
use crate::info::Info;
use crate::recorder::Recorder;
use crate::scope::installed::Installed;
use crate::scope::mute::Muted;
use crate::scope::{self, Key};
use crate::value::Value;
use crate::value::scalar::record::record_unit;
use crate::whole::{Doubles, Gathered};

/// A guard over a spied function. It derefs to a [`Recorder`], calls through until stubbed, and restores the function
/// when it drops. A second spy on the same function covers the first while it lives.
///
/// ```
/// #[mocky::spy]
/// fn roll() -> u8 {
///     4
/// }
///
/// let spy = spy_roll();
/// spy.returns(6);
/// assert_eq!(roll(), 6);
///
/// spy.restore();
/// assert_eq!(roll(), 4);
/// spy.resume();
/// assert_eq!(roll(), 6);
/// spy.assert_times(2);
/// ```
#[must_use = "a spy is uninstalled as soon as its guard drops; bind it with `let spy = ..`"]
pub struct Spy<S> {
    installed: Installed,
    recorder: Recorder<S>,
}

impl<S> Spy<S> {
    #[doc(hidden)]
    #[track_caller]
    pub fn __install(site: &'static Site, instantiation: &'static str) -> Self {
        let double = Arc::new(Double::new(&site.info, Role::Spy));
        let installed = Installed::new(Key::Spy(site, instantiation), double);
        Self { recorder: installed.handle.recorder(0), installed }
    }

    /// Uninstalls the spy, and keeps its stubs and log. See [`Spy`].
    pub fn restore(&self) {
        self.installed.set_active(false);
    }

    /// Puts a restored spy back. See [`Spy`].
    pub fn resume(&self) {
        self.installed.set_active(true);
    }
}

impl<S> Deref for Spy<S> {
    type Target = Recorder<S>;

    fn deref(&self) -> &Recorder<S> {
        &self.recorder
    }
}

impl<S> Doubles for Spy<S> {
    fn __gather(&self, into: &mut Gathered) {
        into.add(&self.installed.handle);
    }
}

impl<S> fmt::Debug for Spy<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Spy").field(&self.recorder).finish()
    }
}

/// The static beside each spied function.
///
/// A spy runs the original by calling the function again with a pass, which that entry uses up. The body therefore
/// stays exactly where and as it was written.
pub struct Site {
    /// Active spies, on all threads.
    spies: AtomicUsize,
    info: Info,
}

impl PartialEq for Site {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

thread_local!(static PASS: Cell<*const Site> = const { Cell::new(std::ptr::null()) });

/// Withdraws a pass that was not used, which happens if the last spy went away in between.
pub struct Pass(());

impl Drop for Pass {
    fn drop(&mut self) {
        PASS.set(std::ptr::null());
    }
}

impl Site {
    /// A function with no spy on it.
    pub const fn new(info: Info) -> Self {
        Self { spies: AtomicUsize::new(0), info }
    }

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
    pub fn spy(&'static self, instantiation: &'static str) -> Option<Slot> {
        if std::ptr::eq(PASS.get(), self) {
            PASS.set(std::ptr::null());
            return None;
        }
        if Muted::is_on() {
            return None;
        }
        scope::find(Key::Spy(self, instantiation)).map(|double| Slot { double, method: 0 })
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
    pub fn finish_now<F: Future>(&'static self, instantiation: &'static str, original: F) -> F::Output {
        if let Poll::Ready(output) = pin!(original).poll(&mut Context::from_waker(Waker::noop())) {
            return output;
        }
        let message = format!(
            "`cx.original` cannot wait, and the body of `{}` has to: use `calls_original()` or `answers_async`",
            self.info.method(0).name()
        );
        if let Some(spy) = scope::find(Key::Spy(self, instantiation)) {
            spy.remember(&message);
        }
        failure::abandon(&message)
    }
}

/// Finishes a call whose body runs in place, however that returns.
pub struct Returning(pub Option<Invocation<'static>>, pub &'static str);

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
