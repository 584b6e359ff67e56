//! Giving a recorder its answers, other than [values](super::returns).

use std::any::Any;
use std::panic::Location;
use std::rc::Rc;

use super::chain::{Answered, Lasting};
use crate::api::recorder::Recorder;
use crate::api::recorder::mode::Answerable;
use crate::engine::state::slot::Slot;
use crate::engine::stubs::stub::{Answer, Closure, Runner, Source, Uses};
use crate::typed::answers::async_closures::CapturesArguments;
use crate::typed::answers::closures::{Answers, AnswersAsync, AnswersAsyncLocal, AnswersOnce, AnswersWith};
use crate::typed::failing::raise::OrFail;
use crate::typed::results::lending::Lends;
use crate::typed::signatures::signature::{IsAsync, Signature};
use crate::value::store::Store;

/// A closure that is `Send` and `'static`, so that any thread may call the mock.
#[diagnostic::on_unimplemented(
    message = "this closure is not `Send`, so other threads could not use the mock",
    label = "captures a value that cannot be sent between threads",
    note = "use `answers_local` or `answers_once_local`, which fail a call from another thread instead"
)]
pub trait Portable: Sized + 'static {
    #[doc(hidden)]
    fn boxed(self) -> Box<dyn Any + Send>;
}

#[diagnostic::do_not_recommend]
impl<T: Send + 'static> Portable for T {
    #[inline(always)]
    fn boxed(self) -> Box<dyn Any + Send> {
        Box::new(self)
    }
}

pub(super) type ArgumentsOf<S> = <<S as Signature>::Timing as IsAsync>::Arguments;
pub(super) type ThreadsOf<S> = <<S as Signature>::Timing as IsAsync>::Threads;

// These stand apart from the methods, so that they are compiled once and not for each signature or closure.

#[track_caller]
pub(crate) fn add_stub(slot: &Slot, mode: &dyn Answerable, verb: &'static str, uses: Uses, answer: Answer) {
    let source = Source { verb, location: Location::caller() };
    let counted = mode.counted();
    slot.stub(mode.stubbed(), counted.map(|counted| &*counted.0), source, uses, answer).or_abandon();
}

#[track_caller]
fn add_closure(
    slot: &Slot,
    mode: &dyn Answerable,
    verb: &'static str,
    uses: Uses,
    kind: Closure,
    store: Store,
    runner: Runner,
) {
    add_stub(slot, mode, verb, uses, Answer::Closure(store, runner, kind));
}

/// Each answer gives the recorder back, so that one-time answers can be chained.
impl<S: Signature, M: Answerable> Recorder<S, M> {
    /// Answers with a borrow of `owned`, for a result of `&T` or `&mut T`, bare or in an `Option` or `Result`.
    ///
    /// The mock owns the value and frees it when its last handle drops; a spy never frees it. A value lent mutably
    /// stays with the first handle that asks for it, and calls through other clones fail.
    ///
    /// ```
    /// #[mocky::mocky]
    /// trait Session {
    ///     fn user(&self) -> Option<&str>;
    ///     fn history(&mut self) -> &mut Vec<u8>;
    /// }
    ///
    /// let mut session = MockSession::new();
    /// session.user.lends(String::from("ada"));
    /// session.history.lends(vec![1]);
    /// session.history().push(2);
    /// assert_eq!(session.user(), Some("ada"));
    /// assert_eq!(*session.history(), [1, 2]);
    /// ```
    #[track_caller]
    pub fn lends<V>(&self, owned: V) -> &Lasting<'_, S, M>
    where
        S::Lending: Lends<V>,
    {
        add_stub(&self.__slot, &self.mode, "lends", Uses::Many, S::Lending::loan(owned).into_answer(&self.__slot));
        self
    }

    /// Answers by running an `FnMut` closure on the live arguments. Threads take turns at it, and it may not re-enter
    /// itself; [`answers_with`](Self::answers_with) has neither limit.
    ///
    /// ```
    /// let fill = mocky::function!(fn(buffer: &mut [u8]) -> usize);
    /// fill.answers(|buffer| {
    ///     buffer.fill(9);
    ///     buffer.len()
    /// });
    /// let mut buffer = [0; 2];
    /// assert_eq!((fill.as_fn()(&mut buffer), buffer), (2, [9, 9]));
    /// ```
    #[track_caller]
    pub fn answers<F: Portable>(&self, answer: F) -> &Lasting<'_, S, M>
    where
        S::Closures: Answers<F>,
    {
        let runner = <S::Closures as Answers<F>>::RUNNER;
        add_closure(
            &self.__slot,
            &self.mode,
            "answers",
            Uses::Many,
            Closure::Plain,
            Store::exclusive(answer.boxed()),
            runner,
        );
        self
    }

    /// Queues an `FnOnce` closure for one call.
    ///
    /// ```
    /// let token = String::from("secret");
    /// let take = mocky::function!(fn() -> String);
    /// take.answers_once(move || token);
    /// assert_eq!(take.as_fn()(), "secret");
    /// ```
    #[track_caller]
    pub fn answers_once<F>(&self, answer: F) -> &Answered<'_, S, M>
    where
        S::Closures: AnswersOnce<F>,
        Option<F>: Portable,
    {
        let runner = <S::Closures as AnswersOnce<F>>::RUNNER;
        add_closure(
            &self.__slot,
            &self.mode,
            "answers_once",
            Uses::Once,
            Closure::Plain,
            Store::exclusive(Some(answer).boxed()),
            runner,
        );
        self
    }

    /// As [`answers`](Self::answers), for a closure that is not `Send`. A call from another thread fails.
    ///
    /// ```
    /// use std::{cell::Cell, rc::Rc};
    ///
    /// let seen = Rc::new(Cell::new(0));
    /// let notify = mocky::function!(fn(n: u8));
    /// notify.answers_local({
    ///     let seen = Rc::clone(&seen);
    ///     move |n| seen.set(n)
    /// });
    /// notify.as_fn()(3);
    /// assert_eq!(seen.get(), 3);
    /// ```
    #[track_caller]
    pub fn answers_local<F: 'static>(&self, answer: F) -> &Lasting<'_, S, M>
    where
        S::Closures: Answers<F>,
    {
        let runner = <S::Closures as Answers<F>>::RUNNER;
        add_closure(
            &self.__slot,
            &self.mode,
            "answers_local",
            Uses::Many,
            Closure::Plain,
            Store::local(Box::new(answer)),
            runner,
        );
        self
    }

    /// As [`answers_once`](Self::answers_once), for a closure that is not `Send`. A call from another thread fails.
    ///
    /// ```
    /// let token = std::rc::Rc::new(7);
    /// let take = mocky::function!(fn() -> u8);
    /// take.answers_once_local(move || std::rc::Rc::into_inner(token).unwrap());
    /// assert_eq!(take.as_fn()(), 7);
    /// ```
    #[track_caller]
    pub fn answers_once_local<F: 'static>(&self, answer: F) -> &Answered<'_, S, M>
    where
        S::Closures: AnswersOnce<F>,
    {
        let runner = <S::Closures as AnswersOnce<F>>::RUNNER;
        add_closure(
            &self.__slot,
            &self.mode,
            "answers_once_local",
            Uses::Once,
            Closure::Plain,
            Store::local(Box::new(Some(answer))),
            runner,
        );
        self
    }

    /// Answers by running an `Fn` closure on a [`Cx`](crate::Cx) and the live arguments. It may re-enter itself, and
    /// run on many threads at once.
    ///
    /// ```
    /// let label = mocky::function!(fn(prefix: &str) -> String);
    /// label.answers_with(|cx, prefix| format!("{prefix}{}", cx.index()));
    /// assert_eq!(["a", "b"].map(label.as_fn()), ["a0", "b1"]);
    /// ```
    #[track_caller]
    pub fn answers_with<F: Send + Sync + 'static>(&self, answer: F) -> &Lasting<'_, S, M>
    where
        S::Closures: AnswersWith<F>,
    {
        let runner = <S::Closures as AnswersWith<F>>::RUNNER;
        add_closure(
            &self.__slot,
            &self.mode,
            "answers_with",
            Uses::Many,
            Closure::Contextual,
            Store::Shared(Box::new(answer)),
            runner,
        );
        self
    }

    /// Answers an async method with a future of the test's own, which must be `Send` unless the method's is boxed
    /// without it.
    ///
    /// A plain closure sees the live arguments, and its future keeps what it needs of them by value. An `async`
    /// closure may use them after an `await`. If it also captures variables, it needs
    /// [`answers_async_local`](Self::answers_async_local).
    ///
    /// An `async` closure keeps borrowing the arguments, so both methods take one only if all of this holds:
    ///
    /// - The method is an `async fn`, or a trait's method that returns `impl Future`. A boxed future such as
    ///   `BoxFuture<'a, T>` also works, if every argument is plain data, like a number or `String`, or a borrow for `'a`.
    /// - It has at most five parameters.
    /// - No parameter is an `impl AsRef<YourType>`, or has two lifetimes that cannot be merged, as in
    ///   `&mut Pair<'a, 'b>`.
    ///
    /// The future of `function!(async fn(..))` is `'static`. For one that borrows, write
    /// `function!(fn(buffer: &mut [u8]) -> BoxFuture<'_, usize>)`.
    ///
    /// ```
    /// let fetch = mocky::function!(async fn(url: &str) -> usize);
    /// fetch.answers_async(async |url: &str| url.len());
    /// assert_eq!(pollster::block_on(fetch.as_fn()("a/b")), 3);
    ///
    /// let mut calls = 0;
    /// fetch.answers_async(move |_| {
    ///     calls += 1;
    ///     async move { calls }
    /// });
    /// assert_eq!(pollster::block_on(fetch.as_fn()("a/b")), 1);
    /// ```
    #[track_caller]
    pub fn answers_async<F: Portable, Fut>(&self, answer: F) -> &Lasting<'_, S, M>
    where
        S::Timing: IsAsync,
        S::Closures: AnswersAsync<F, Fut, ArgumentsOf<S>, ThreadsOf<S>>,
    {
        let runner = <S::Closures as AnswersAsync<F, Fut, _, _>>::RUNNER;
        add_closure(
            &self.__slot,
            &self.mode,
            "answers_async",
            Uses::Many,
            Closure::Async,
            Store::exclusive(answer.boxed()),
            runner,
        );
        self
    }

    /// Answers with an `async` closure that may borrow what it captures, and need not be `Send`. A call that another
    /// thread polls fails.
    ///
    /// ```
    /// use std::rc::Rc;
    ///
    /// #[mocky::mocky]
    /// trait Port {
    ///     async fn receive(&self, buffer: &mut [u8]);
    /// }
    ///
    /// let prefix: Rc<str> = Rc::from("user/");
    /// let resolve = mocky::function!(async fn(name: &str) -> String);
    /// resolve.answers_async_local(async move |name| format!("{prefix}{name}"));
    /// assert_eq!(pollster::block_on(resolve.as_fn()("ada")), "user/ada");
    /// ```
    #[track_caller]
    pub fn answers_async_local<F: 'static>(&self, answer: F) -> &Lasting<'_, S, M>
    where
        S::Timing: IsAsync<Arguments: CapturesArguments>,
        S::Closures: AnswersAsyncLocal<F>,
    {
        let runner = <S::Closures as AnswersAsyncLocal<F>>::RUNNER;
        add_closure(
            &self.__slot,
            &self.mode,
            "answers_async_local",
            Uses::Many,
            Closure::Async,
            Store::local(Box::new(Rc::new(answer))),
            runner,
        );
        self
    }

    /// Makes an async call never finish.
    ///
    /// ```
    /// use std::task::{Context, Waker};
    ///
    /// let fetch = mocky::function!(async fn() -> u8);
    /// fetch.pending();
    /// assert!(fetch.as_fn()().as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending());
    /// assert_eq!(fetch.call(0).outcome(), mocky::Outcome::Cancelled);
    /// ```
    #[track_caller]
    pub fn pending(&self) -> &Lasting<'_, S, M>
    where
        S::Timing: IsAsync,
    {
        add_stub(&self.__slot, &self.mode, "pending", Uses::Many, Answer::Pending);
        self
    }

    /// Makes the call panic with `text`. The test asked for that, so it is not remembered as a failure.
    ///
    /// ```should_panic
    /// let save = mocky::function!(fn());
    /// save.panics("disk full");
    /// save.as_fn()();
    /// ```
    #[track_caller]
    pub fn panics(&self, text: impl Into<String>) -> &Lasting<'_, S, M> {
        add_stub(&self.__slot, &self.mode, "panics", Uses::Many, Answer::Panics(text.into()));
        self
    }

    /// Sends the call to the spied body, wrapped object or provided method, whatever lower stubs say.
    ///
    /// ```
    /// #[mocky::spy]
    /// fn square(n: u32) -> u32 {
    ///     n * n
    /// }
    ///
    /// let spy = spy_square();
    /// spy.returns(0);
    /// spy.with(3).calls_original();
    /// assert_eq!([square(2), square(3)], [0, 9]);
    /// ```
    #[track_caller]
    pub fn calls_original(&self) -> &Lasting<'_, S, M> {
        add_stub(&self.__slot, &self.mode, "calls_original", Uses::Many, Answer::Original);
        self
    }
}
