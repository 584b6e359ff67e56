//! The future of an async answer, with its type erased.

use std::future::poll_fn;
use std::pin::Pin;
use std::sync::Mutex;
use std::task::{Context, Poll};

use crate::engine::state::slot::Slot;
use crate::typed::failing::owner::Answering;
use crate::typed::failing::raise::abandon;
use crate::value::probes::carrier::{Carrier, Tethered};
use crate::value::stubbed::supply::{Stored, Supplied};
use crate::value::stubbed::variant::Itself;

/// A future that may borrow for `'f`. It is always `Send` and `Sync`, so that it leaves a method's future as it was.
pub struct Scripted<'f, R> {
    /// The mutex is never locked: it is there to be `Sync`.
    future: Mutex<Pin<Box<dyn Future<Output = R> + Send + 'f>>>,
    /// The recorder whose answer made it.
    slot: Option<Slot>,
}

impl<'f, R> Scripted<'f, R> {
    /// Erases a future that any thread may poll.
    pub fn new(future: impl Future<Output = R> + Send + 'f) -> Self {
        Self { future: Mutex::new(Box::pin(future)), slot: Answering::current() }
    }

    /// Erases a future that fails if another thread polls it.
    pub fn local(future: impl Future<Output = R> + 'f) -> Self {
        let mut future = Tethered::new(Box::pin(future));
        Self::new(poll_fn(move |cx| on_own_thread(future.peek_mut()).as_mut().poll(cx)))
    }

    /// The same future, with the type of its output erased. That stays on the thread which polled it last.
    pub fn erased(mut self) -> Scripted<'f, Supplied>
    where
        R: 'static,
    {
        let erase = |output| Stored::<Itself<R>>::local(output).once();
        let future = poll_fn(move |cx| Pin::new(&mut self).poll(cx).map(erase));
        Scripted { future: Mutex::new(Box::pin(future)), slot: None }
    }
}

impl<R> Future for Scripted<'_, R> {
    type Output = R;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<R> {
        let Self { future, slot } = self.get_mut();
        let Ok(future) = future.get_mut() else { unreachable!("a mutex that is never locked is never poisoned") };
        let Some(slot) = slot else { return future.as_mut().poll(cx) };
        let mut poll = Poll::Pending;
        slot.answering(&mut || poll = future.as_mut().poll(cx));
        poll
    }
}

/// Unwraps what a [`Carrier`] gave inside an answer.
#[track_caller]
pub fn on_own_thread<T>(cargo: Option<T>) -> T {
    match cargo {
        Some(value) => value,
        None => fail_answer(
            "its answer moved to another thread, with a future or callback that is not known to be `Send`: \
             await the call on one thread, as a plain `#[tokio::test]` does",
        ),
    }
}

/// Fails the call whose answer is running.
#[track_caller]
pub(crate) fn fail_answer(problem: &str) -> ! {
    match Answering::current() {
        Some(slot) => slot.double.abandon_call(&format!("{}: {problem}", slot.name())),
        None => abandon(problem),
    }
}
