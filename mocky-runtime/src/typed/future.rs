//! What an async call needs beyond a sync one.

use std::future::{Future, poll_fn};
use std::pin::Pin;
use std::sync::{Mutex, PoisonError};
use std::task::{Context, Poll};

use send_wrapper::SendWrapper;

use super::call::TypedCall;
use super::owner::Answering;
use crate::engine::narrowing::LiveCall;
use crate::engine::route::{Fallback, Route};
use crate::engine::slot::Slot;
use crate::value::ladder::ladder;

/// The future of an `answers_async` stub. The mutex is never locked: it keeps a spied function's future `Sync`.
pub struct Scripted<R> {
    future: Mutex<Pin<Box<dyn Future<Output = R> + Send>>>,
    /// The recorder whose answer made it.
    slot: Option<Slot>,
}

impl<R: 'static> Scripted<R> {
    /// Erases the test's future.
    pub fn new(future: impl Future<Output = R> + Send + 'static) -> Self {
        Self { future: Mutex::new(Box::pin(future)), slot: Answering::current() }
    }

    /// Never finishes.
    pub fn pending() -> Self {
        Self::new(poll_fn(|_| Poll::Pending))
    }
}

impl<R> Future for Scripted<R> {
    type Output = R;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<R> {
        let Self { future, slot } = self.get_mut();
        let future = future.get_mut().unwrap_or_else(PoisonError::into_inner);
        let Some(slot) = slot else { return future.as_mut().poll(cx) };
        let mut poll = Poll::Pending;
        slot.answering(&mut || poll = future.as_mut().poll(cx));
        poll
    }
}

impl TypedCall<'_> {
    /// Waits until no gate holds the call.
    pub fn gates(&self) -> impl Future<Output = ()> + Send + Sync + use<> {
        let latches = self.0.latches.clone();
        poll_fn(
            move |cx| {
                if latches.iter().all(|latch| latch.poll_open(cx.waker())) { Poll::Ready(()) } else { Poll::Pending }
            },
        )
    }

    /// For a future that cannot hold its arguments: routes the call now if its answer may need them.
    /// Otherwise it gives `Route::Value`, and leaves the call for [`is_pending`](Self::is_pending) to route.
    #[track_caller]
    pub fn route_early(&mut self, live: LiveCall<'_>, fallback: Fallback) -> Route {
        if !self.0.needs_live_arguments(fallback) {
            return Route::Value;
        }
        self.choose_early(live, fallback)
    }

    /// A stub's answer counts for nothing until the first poll. An original may do its work at once, so it does.
    #[track_caller]
    fn choose_early(&mut self, live: LiveCall<'_>, fallback: Fallback) -> Route {
        self.0.reserve();
        self.matching(&mut |call| call.find_checks(live));
        self.matching(&mut |call| call.choose(live));
        if matches!(self.0.route(fallback), Ok(Route::Original | Route::Obvious) | Err(_)) {
            self.admit(live);
        }
        self.chosen_route(fallback)
    }

    /// As [`watch_only`](Self::watch_only), leaving any gates to the future.
    #[track_caller]
    pub fn watch_only_early(&mut self, reason: &str) {
        let route = self.choose_early(LiveCall::PASSING, Fallback::Original);
        self.admit(LiveCall::PASSING);
        self.require_original(route, reason);
    }

    /// Routes, at the first poll, a call that [`route_early`](Self::route_early) did not answer. Unless it is
    /// pending, it then has a value.
    #[track_caller]
    pub fn is_pending(&mut self, fallback: Fallback) -> bool {
        match self.route(LiveCall::FAILING, fallback) {
            Route::Value => false,
            Route::Pending => true,
            _ => self.fail(
                "needs its live arguments, which its future does not capture: write the stub before the call, not before the poll",
            ),
        }
    }
}

/// A value on its way into a future that must be `Send`.
pub trait Carrier: Sized {
    /// The value's type.
    type Cargo;
    /// `None` on a thread that may not touch it.
    fn peek(&self) -> Option<&Self::Cargo>;
    /// `None` on a thread that may not touch it.
    fn unload(self) -> Option<Self::Cargo>;
}

/// Carries a value that is `Send`.
pub struct Free<T>(T);

/// Carries any other value, for its own thread only.
pub struct Tethered<T>(Option<SendWrapper<T>>);

impl<T> Carrier for Free<T> {
    type Cargo = T;

    fn peek(&self) -> Option<&T> {
        Some(&self.0)
    }

    fn unload(self) -> Option<T> {
        Some(self.0)
    }
}

impl<T> Carrier for Tethered<T> {
    type Cargo = T;

    fn peek(&self) -> Option<&T> {
        self.0.as_ref().filter(|value| value.valid()).map(|value| &**value)
    }

    fn unload(mut self) -> Option<T> {
        self.0.take_if(|value| value.valid()).map(SendWrapper::take)
    }
}

impl<T> Drop for Tethered<T> {
    fn drop(&mut self) {
        // It may borrow, so it cannot wait for its thread, and no other may drop it.
        std::mem::forget(self.0.take_if(|value| !value.valid()));
    }
}

ladder!(<T> Carry CarryTethered);

/// Starts the probe for a carrier.
pub fn carry<T>(_: &T) -> Carry<T> {
    Carry::IT
}

impl<T: Send> Carry<T> {
    /// Picks [`Free`].
    pub fn load(&self, value: T) -> Free<T> {
        Free(value)
    }
}

impl<T> CarryTethered<T> {
    /// Picks [`Tethered`].
    pub fn load(&self, value: T) -> Tethered<T> {
        Tethered(Some(SendWrapper::new(value)))
    }
}

impl TypedCall<'_> {
    /// Unwraps what a [`Carrier`] gave.
    #[track_caller]
    pub fn arrived<T>(&self, cargo: Option<T>) -> T {
        match cargo {
            Some(value) => value,
            None => self.fail(
                "was polled on another thread than it was called on, with a value that is not known to be `Send`: \
                 await it where it is called, or add `Send` and `Sync` bounds to its parameters",
            ),
        }
    }
}
