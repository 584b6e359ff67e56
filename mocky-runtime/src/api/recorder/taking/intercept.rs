//! Taking the arguments of calls, and then deciding their answers.

use std::fmt;
use std::marker::PhantomData;

use super::taker::Taker;
use crate::api::recorder::Recorder;
use crate::api::recorder::answers::any_value::Rung;
use crate::api::recorder::mode::Mode;
use crate::engine::stubs::inbox::{Pack, Parcel, ReplySender};
use crate::typed::signatures::signature::Signature;
use crate::typed::signatures::taking::{Capturable, pack_for_any_thread, pack_for_own_thread};
use crate::value::stubbed::storage::{ClonedLocal, ClonedOk, ClonedOkLocalErr};
use crate::value::stubbed::supply::{Stored, Supplied};
use crate::value::stubbed::variant::Itself;

/// Receives matching calls until it drops, for the test to answer. See [`intercept`](Recorder::intercept).
#[must_use = "calls are intercepted only until this drops; bind it with `let calls = ..`"]
pub struct Intercept<S: Signature> {
    taker: Taker,
    store: fn(S::Output) -> Supplied,
    signature: PhantomData<fn() -> S>,
}

/// The way to answer one call that was [intercepted](Recorder::intercept), which has an example.
///
/// If it drops unsent, an async call never finishes, and a sync one fails.
#[must_use = "the call waits for this; use `reply.send(..)`"]
pub struct Reply<R> {
    sender: Option<ReplySender>,
    store: fn(R) -> Supplied,
}

fn for_any_thread<R: Send + 'static>(value: R) -> Supplied {
    Stored::<Itself<R>>::portable(value).once()
}

fn for_own_thread<R: 'static>(value: R) -> Supplied {
    Stored::<Itself<R>>::local(value).once()
}

impl<S: Capturable<Moved: Send, Output: Send>, M: Mode<'static>> Recorder<S, M> {
    /// As [`capture`](Self::capture), and the test also gives the answer, in place of any stub.
    ///
    /// Until then an async call is pending, and a sync one blocks its thread. Replies may come in any order.
    /// A sync call on the thread that made the guard fails after 3 seconds, unless another thread has used the guard.
    /// A reply that is not `Send` must be sent on the thread of the call.
    ///
    /// ```
    /// let ask = mocky::function!(fn(question: String) -> usize);
    /// let questions = ask.intercept();
    /// let peer = ask.as_fn();
    /// let worker = std::thread::spawn(move || peer("why?".into()));
    ///
    /// let (call, reply) = pollster::block_on(questions.take_async());
    /// reply.send(call.question.len());
    /// assert_eq!(worker.join().unwrap(), 4);
    /// ```
    #[track_caller]
    pub fn intercept(&self) -> Intercept<S> {
        Intercept::new(self, pack_for_any_thread::<S>, for_any_thread)
    }
}

/// Method lookup comes to these where an argument or the result is not `Send`, as it does for
/// [any value](super::super::answers::any_value). Only the order of the rungs matters.
macro_rules! partly_send {
    ($($rung:ident [$($bounds:tt)*] $pack:ident $store:ident;)*) => {$(
        impl<S: Capturable<$($bounds)*>, M: Mode<'static>> dyn Rung<$rung, S, M> {
            /// See [`Recorder::intercept`].
            #[track_caller]
            pub fn intercept(&self) -> Intercept<S> {
                Intercept::new(self.__recorder(), $pack::<S>, $store)
            }
        }
    )*};
}

partly_send! {
    ClonedOk [Moved: Send] pack_for_any_thread for_own_thread;
    ClonedLocal [Output: Send] pack_for_own_thread for_any_thread;
    ClonedOkLocalErr [] pack_for_own_thread for_own_thread;
}

impl<S: Capturable> Intercept<S> {
    #[track_caller]
    fn new(recorder: &Recorder<S, impl Mode<'static>>, pack: Pack, store: fn(S::Output) -> Supplied) -> Self {
        Self {
            taker: Taker::new(&recorder.__slot, recorder.mode.narrowing(), pack, true),
            store,
            signature: PhantomData,
        }
    }

    #[track_caller]
    fn open(&self, parcel: Parcel) -> (S::Taken, Reply<S::Output>) {
        let (call, sender) = self.taker.open::<S>(parcel);
        (call, Reply { sender, store: self.store })
    }

    /// As [`Capture::take`](crate::Capture::take), with the way to reply.
    #[track_caller]
    pub fn take(&self) -> (S::Taken, Reply<S::Output>) {
        self.open(self.taker.take())
    }

    /// As [`Capture::take_async`](crate::Capture::take_async), with the way to reply.
    pub async fn take_async(&self) -> (S::Taken, Reply<S::Output>) {
        let parcel = self.taker.take_async().await;
        self.open(parcel)
    }

    /// As [`Capture::take_all`](crate::Capture::take_all), with the way to reply to each.
    #[track_caller]
    pub fn take_all(&self) -> Vec<(S::Taken, Reply<S::Output>)> {
        self.taker.take_all().into_iter().map(|parcel| self.open(parcel)).collect()
    }
}

impl<R> Reply<R> {
    /// Lets the call return `value`. If the call was cancelled meanwhile, that is dropped.
    pub fn send(self, value: R) {
        if let Some(sender) = self.sender {
            sender.send((self.store)(value));
        }
    }
}

impl<R> std::panic::UnwindSafe for Reply<R> {}
impl<R> std::panic::RefUnwindSafe for Reply<R> {}

impl<R> fmt::Debug for Reply<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reply").finish_non_exhaustive()
    }
}

impl<S: Signature> fmt::Debug for Intercept<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.taker.fmt(f)
    }
}
