//! Taking the arguments of calls that are answered as usual.

use std::fmt;
use std::marker::PhantomData;

use super::taker::Taker;
use crate::api::recorder::Recorder;
use crate::api::recorder::answers::any_value::Rung;
use crate::api::recorder::mode::Mode;
use crate::engine::stubs::inbox::Pack;
use crate::typed::signatures::taking::{Capturable, pack_for_any_thread, pack_for_own_thread};
use crate::value::stubbed::storage::ClonedOk;

/// Receives the arguments of matching calls until it drops. See [`capture`](Recorder::capture).
#[must_use = "calls are captured only until this drops; bind it with `let calls = ..`"]
pub struct Capture<S> {
    taker: Taker,
    signature: PhantomData<fn() -> S>,
}

impl<S: Capturable<Moved: Send>, M: Mode<'static>> Recorder<S, M> {
    /// Hands the test the very arguments of later matching calls, whatever traits they lack.
    ///
    /// A taken call has a field for each parameter, and the methods of [`Call`](crate::Call). One that was passed by
    /// value is the value itself, and any other is its [`Recorded`](crate::Recorded) copy. If one of the values is not
    /// `Send`, only the thread that made the call can take it.
    ///
    /// The call is logged, counted and answered as usual. An answer that needs the arguments too, as a closure or the
    /// original does, fails it.
    ///
    /// ```
    /// let on_close = mocky::function!(fn(name: &str, hook: Box<dyn FnOnce() -> u8>));
    /// let hooks = on_close.capture();
    /// on_close.as_fn()("flush", Box::new(|| 7));
    ///
    /// let call = hooks.take();
    /// assert_eq!(call.name, "flush");
    /// assert_eq!((call.hook)(), 7);
    /// ```
    #[track_caller]
    pub fn capture(&self) -> Capture<S> {
        Capture::new(self, pack_for_any_thread::<S>)
    }
}

/// Method lookup comes here where an argument is not `Send`, as it does for [any value](super::super::answers::any_value).
impl<S: Capturable, M: Mode<'static>> dyn Rung<ClonedOk, S, M> {
    /// See [`Recorder::capture`].
    #[track_caller]
    pub fn capture(&self) -> Capture<S> {
        Capture::new(self.__recorder(), pack_for_own_thread::<S>)
    }
}

impl<S: Capturable> Capture<S> {
    #[track_caller]
    fn new(recorder: &Recorder<S, impl Mode<'static>>, pack: Pack) -> Self {
        Self { taker: Taker::new(&recorder.__slot, recorder.mode.narrowing(), pack, false), signature: PhantomData }
    }

    /// Takes the oldest call, and fails if there is none. Once [`wait_for`](Recorder::wait_for) has returned, the calls
    /// that it waited for are here. See [`capture`](Recorder::capture).
    #[track_caller]
    pub fn take(&self) -> S::Taken {
        self.taker.open::<S>(self.taker.take()).0
    }

    /// Takes the oldest call, once there is one. It fails if the test has, or if no call can come any more.
    ///
    /// ```
    /// let submit = mocky::function!(fn(job: String));
    /// let jobs = submit.capture();
    /// let worker = submit.as_fn();
    /// std::thread::spawn(move || worker("print".into()));
    /// assert_eq!(pollster::block_on(jobs.take_async()).job, "print");
    /// ```
    pub async fn take_async(&self) -> S::Taken {
        let parcel = self.taker.take_async().await;
        self.taker.open::<S>(parcel).0
    }

    /// Takes the calls that have come so far, oldest first.
    ///
    /// ```
    /// let submit = mocky::function!(fn(job: u8));
    /// let jobs = submit.capture();
    /// [4, 2].map(submit.as_fn());
    /// assert_eq!(jobs.take_all().iter().map(|call| call.job).sum::<u8>(), 6);
    /// ```
    #[track_caller]
    pub fn take_all(&self) -> Vec<S::Taken> {
        self.taker.take_all().into_iter().map(|parcel| self.taker.open::<S>(parcel).0).collect()
    }
}

impl<S> fmt::Debug for Capture<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.taker.fmt(f)
    }
}
