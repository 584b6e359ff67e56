//! Carrying a test's spies and classes to another thread.

use std::fmt;
use std::future::poll_fn;
use std::marker::PhantomData;
use std::sync::Arc;

use crate::engine::ownership::scope::{self, Registry};

/// The spies and classes of one test, to be carried to another thread or task.
///
/// They belong to the thread that installed them, so parallel tests need no lock. Any other thread runs the real
/// function, unseen, unless it enters the scope. A scope is live: it shows what is installed at the time of the call.
///
/// ```
/// #[mocky::spy]
/// fn now() -> u64 {
///     1
/// }
///
/// let clock = spy_now();
/// clock.returns(5);
///
/// let scope = mocky::Scope::current();
/// let task = scope.wrap(async { now() });
/// let thread = std::thread::spawn(move || {
///     let outside = now();
///     let wrapped = pollster::block_on(task);
///     let _entered = scope.enter();
///     (outside, wrapped, now())
/// });
/// assert_eq!(thread.join().unwrap(), (1, 5, 5));
/// ```
#[derive(Clone)]
pub struct Scope(Arc<Registry>);

impl std::panic::UnwindSafe for Scope {}
impl std::panic::RefUnwindSafe for Scope {}

impl Scope {
    /// The scope that this thread is in.
    #[must_use]
    pub fn current() -> Self {
        Self(scope::current())
    }

    /// Puts this thread in the scope, in place of its own, until the guard drops.
    pub fn enter(&self) -> Entered {
        Entered { previous: scope::switch_to(Some(Arc::clone(&self.0))).map(Self), stays_on_thread: PhantomData }
    }

    /// Puts a future in the scope whenever it is polled or dropped, on whichever thread.
    pub fn wrap<F: Future>(&self, future: F) -> impl Future<Output = F::Output> + use<F> {
        let mut wrapped = Wrapped { scope: self.clone(), future: Some(Box::pin(future)) };
        poll_fn(move |cx| {
            let wrapped = &mut wrapped;
            let _entered = wrapped.scope.enter();
            wrapped.future.as_mut().map_or(std::task::Poll::Pending, |future| future.as_mut().poll(cx))
        })
    }
}

struct Wrapped<F> {
    scope: Scope,
    future: Option<F>,
}

impl<F> Drop for Wrapped<F> {
    fn drop(&mut self) {
        let _entered = self.scope.enter();
        self.future = None;
    }
}

impl fmt::Debug for Scope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scope").field("installed", &self.0.len()).finish()
    }
}

/// Keeps a thread in a [`Scope`], which has an example.
#[derive(Debug)]
#[must_use = "the thread leaves the scope as soon as this drops; bind it with `let _entered = ..`"]
pub struct Entered {
    previous: Option<Scope>,
    stays_on_thread: PhantomData<*const ()>,
}

impl Drop for Entered {
    fn drop(&mut self) {
        scope::switch_to(self.previous.take().map(|previous| previous.0));
    }
}
