//! What an async call needs beyond a sync one.

use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};

use super::call::TypedCall;
use crate::engine::call::route::{Fallback, Route};
use crate::engine::stubs::narrowing::LiveCall;
use crate::engine::time::latch::Latch;

/// Ready once all its gates are open.
pub struct Gates(Vec<Arc<Latch>>);

impl Future for Gates {
    type Output = ();

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<()> {
        if self.0.iter().all(|latch| latch.poll_open(cx.waker())) { Poll::Ready(()) } else { Poll::Pending }
    }
}

impl TypedCall<'_> {
    /// Waits until no gate holds the call.
    pub fn gates(&self) -> Gates {
        Gates(self.0.latches().to_vec())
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

    /// Whether the original, which may work before it returns its future, should be called now. If a gate will hold
    /// the call, that work waits too, and the stub is chosen after the gate as usual.
    #[track_caller]
    pub fn forwards(&mut self, live: LiveCall<'_>) -> bool {
        self.0.reserve();
        self.matching(&mut |call| call.find_checks(live));
        if self.0.meets_gate() {
            return false;
        }
        self.matching(&mut |call| call.choose(live));
        matches!(self.0.route(Fallback::Original), Ok(Route::Original))
    }

    /// Begins, at the first poll, a call that [`forwards`](Self::forwards) sent to the original.
    #[track_caller]
    pub fn admit_forwarded(&mut self) {
        self.admit(LiveCall::PASSING);
        self.0.mark_judged();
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

    /// Unwraps what a carrier gave.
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
