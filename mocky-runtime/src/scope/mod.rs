//! Which spies and classes a thread sees.

pub(crate) mod checked;
pub(crate) mod installed;
pub(crate) mod isolated;
pub(crate) mod mute;

use std::any::TypeId;
use std::cell::RefCell;
use std::fmt;
use std::future::poll_fn;
use std::marker::PhantomData;
use std::sync::{Arc, Mutex};

use once_cell::sync::OnceCell;

use crate::double::Double;
use crate::spy::Site;
use crate::sync::lock;
use checked::Watch;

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
pub struct Scope(Arc<Mutex<Registry>>);

#[derive(Default)]
struct Registry {
    /// Oldest first; a later one covers an earlier one with the same key.
    installed: Vec<Registered>,
    watch: Option<Arc<Watch>>,
}

struct Registered {
    key: Key,
    double: Arc<Double>,
    active: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Key {
    Class(TypeId),
    /// One function of a generic impl is one site, so the type's name tells its instantiations apart.
    Spy(&'static Site, &'static str),
}

thread_local!(static CURRENT: RefCell<Option<Scope>> = const { RefCell::new(None) });

/// Set in an isolated test's process, where it is every thread's scope.
static EVERYWHERE: OnceCell<Scope> = OnceCell::new();

fn existing() -> Option<Scope> {
    CURRENT.try_with(|current| current.borrow().clone()).ok().flatten().or_else(|| EVERYWHERE.get().cloned())
}

fn switch_to(scope: Option<Scope>) -> Option<Scope> {
    CURRENT.try_with(|current| current.replace(scope)).ok().flatten()
}

/// The newest active double whose key fits.
pub(crate) fn find(key: Key) -> Option<Arc<Double>> {
    let scope = existing()?;
    let registry = lock(&scope.0);
    registry.installed.iter().rfind(|entry| entry.active && entry.key == key).map(|entry| Arc::clone(&entry.double))
}

impl Scope {
    /// The scope that this thread is in.
    #[must_use]
    pub fn current() -> Self {
        existing().unwrap_or_else(|| {
            let scope = Self(Arc::default());
            switch_to(Some(scope.clone()));
            scope
        })
    }

    /// Puts this thread in the scope, in place of its own, until the guard drops.
    pub fn enter(&self) -> Entered {
        Entered { previous: switch_to(Some(self.clone())), stays_on_thread: PhantomData }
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
        f.debug_struct("Scope").field("installed", &lock(&self.0).installed.len()).finish()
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
        switch_to(self.previous.take());
    }
}
