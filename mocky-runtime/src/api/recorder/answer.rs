//! Giving a recorder its answers.

use std::any::Any;
use std::panic::Location;
use std::sync::Arc;

use super::Recorder;
use super::mode::Answerable;
use crate::engine::slot::Slot;
use crate::engine::stub::{Answer, Closure, Source, Uses};
use crate::typed::closures::{Answers, AnswersAsync, AnswersOnce, AnswersWith};
use crate::typed::lending::Lends;
use crate::typed::raise::{OrFail, abandon};
use crate::typed::signature::{IsAsync, Signature};
use crate::value::erased::{clone_as, fill};
use crate::value::store::{Lease, Store};

/// A value that a stub can return any number of times.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not `Clone`, so one value cannot answer every call",
    label = "this is returned many times",
    note = "use `returns_once(value)` for one call, or `answers(|..| value)` to make one each time",
    note = "for a `Result`, `returns_ok(value)` and `returns_err_with(|| error)` need no `Clone` on the other side"
)]
pub trait Repeatable: Sized + 'static {
    /// The function that clones it.
    const CLONE: fn(&dyn Any, &mut dyn Any);
    /// A clone.
    fn repeat(&self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Clone + 'static> Repeatable for T {
    const CLONE: fn(&dyn Any, &mut dyn Any) = clone_as::<T>;

    fn repeat(&self) -> Self {
        self.clone()
    }
}

/// A value or closure that any thread may use.
#[diagnostic::on_unimplemented(
    message = "this answer is not `Send`, so other threads could not use the mock",
    label = "holds a value that cannot be sent between threads",
    note = "use `returns_local` or `answers_local`, which fail a call from another thread instead"
)]
pub trait Portable: Sized + 'static {
    /// Boxes it.
    fn boxed(self) -> Box<dyn Any + Send>;
}

#[diagnostic::do_not_recommend]
impl<T: Send + 'static> Portable for T {
    #[inline(always)]
    fn boxed(self) -> Box<dyn Any + Send> {
        Box::new(self)
    }
}

/// A `Result`, under any alias.
#[diagnostic::on_unimplemented(
    message = "this method returns `{Self}`, not a `Result`",
    note = "use `returns` or `answers`"
)]
pub trait Fallible: Sized {
    /// The type in `Ok`.
    type Ok;
    /// The type in `Err`.
    type Err;
    /// The same value.
    fn from_result(result: Result<Self::Ok, Self::Err>) -> Self;
}

impl<T, E> Fallible for Result<T, E> {
    type Ok = T;
    type Err = E;

    fn from_result(result: Self) -> Self {
        result
    }
}

type OkOf<S> = <<S as Signature>::Output as Fallible>::Ok;
type ErrOf<S> = <<S as Signature>::Output as Fallible>::Err;

fn next_of_series<R: Repeatable>(lease: &mut Lease<'_>, slot: &mut dyn Any) {
    let reversed = lease.get_mut::<Vec<R>>();
    let next = if let [last] = reversed.as_slice() { Some(last.repeat()) } else { reversed.pop() };
    if let Some(next) = next {
        fill(slot, next);
    }
}

/// Apart from the methods, so that it is compiled once and not for each signature.
#[track_caller]
fn add_stub(slot: &Slot, mode: &dyn Answerable, verb: &'static str, uses: Uses, answer: Answer) {
    let (source, counted) = (Source { verb, location: Location::caller() }, mode.counted());
    slot.stub(mode.stubbed(), counted.map(|counted| &*counted.0), source, uses, answer).or_abandon();
}

/// Compiled once for each result type.
fn repeated<R: Repeatable + Portable>(value: R) -> Answer {
    Answer::Repeated(Arc::new(Store::exclusive(value.boxed())), R::CLONE)
}

/// Each answer gives the recorder back, so that one-time answers can be chained.
impl<S: Signature, M: Answerable> Recorder<S, M> {
    #[track_caller]
    #[inline(always)]
    fn add(&self, verb: &'static str, uses: Uses, answer: Answer) -> &Self {
        add_stub(&self.__slot, &self.mode, verb, uses, answer);
        self
    }

    /// Answers with a clone of `value`.
    ///
    /// ```
    /// let limit = mocky::function!(fn() -> u64);
    /// limit.returns(5);
    /// assert_eq!(limit.as_fn()(), 5);
    /// ```
    #[track_caller]
    pub fn returns(&self, value: S::Output) -> &Self
    where
        S::Output: Repeatable + Portable,
    {
        self.add("returns", Uses::Many, repeated(value))
    }

    /// Answers with each value in turn, and then repeats the last.
    ///
    /// ```
    /// let level = mocky::function!(fn() -> u8);
    /// level.returns_each([1, 2]);
    /// assert_eq!([(); 3].map(|()| level.as_fn()()), [1, 2, 2]);
    /// ```
    #[track_caller]
    pub fn returns_each(&self, values: impl IntoIterator<Item = S::Output>) -> &Self
    where
        S::Output: Repeatable,
        Vec<S::Output>: Portable,
    {
        let mut reversed: Vec<_> = values.into_iter().collect();
        if reversed.is_empty() {
            let stub = self.__slot.selection(self.mode.stubbed());
            abandon(&format!("{stub}.returns_each(..) has no value to repeat: give it at least one"));
        }
        reversed.reverse();
        self.add(
            "returns_each",
            Uses::Many,
            Answer::Value(Store::exclusive(reversed.boxed()), next_of_series::<S::Output>),
        )
    }

    /// Answers with the result type's default.
    ///
    /// ```
    /// let names = mocky::function!(fn() -> Vec<String>);
    /// names.returns_default();
    /// assert!(names.as_fn()().is_empty());
    /// ```
    #[track_caller]
    pub fn returns_default(&self) -> &Self
    where
        S::Output: Default,
    {
        let answer = Answer::Value(Store::Shared(Box::new(())), |_, slot| fill(slot, S::Output::default()));
        self.add("returns_default", Uses::Many, answer)
    }

    /// Queues `value` for one call. It need not be `Clone`.
    ///
    /// ```
    /// let pop = mocky::function!(fn() -> Option<u8>);
    /// pop.returns(None).returns_once(Some(1)).returns_once(Some(2));
    /// assert_eq!([(); 3].map(|()| pop.as_fn()()), [Some(1), Some(2), None]);
    /// ```
    #[track_caller]
    pub fn returns_once(&self, value: S::Output) -> &Self
    where
        Option<S::Output>: Portable,
    {
        let answer =
            Answer::Value(Store::exclusive(Some(value).boxed()), |lease, slot| fill(slot, lease.take::<S::Output>()));
        self.add("returns_once", Uses::Once, answer)
    }

    /// Answers with a clone of a value that is not `Send`. A call from another thread fails.
    ///
    /// ```
    /// use std::rc::Rc;
    ///
    /// let config = mocky::function!(fn() -> Rc<str>);
    /// config.returns_local(Rc::from("debug"));
    /// assert_eq!(&*config.as_fn()(), "debug");
    /// ```
    #[track_caller]
    pub fn returns_local(&self, value: S::Output) -> &Self
    where
        S::Output: Repeatable,
    {
        self.add(
            "returns_local",
            Uses::Many,
            Answer::Repeated(Arc::new(Store::local(Box::new(value))), S::Output::CLONE),
        )
    }

    /// Answers with `Ok` of a clone of `value`. The error type need not be `Clone`.
    ///
    /// ```
    /// let read = mocky::function!(fn() -> std::io::Result<u8>);
    /// read.returns_ok(7);
    /// assert_eq!(read.as_fn()().unwrap(), 7);
    /// ```
    #[track_caller]
    pub fn returns_ok(&self, value: OkOf<S>) -> &Self
    where
        S::Output: Fallible,
        OkOf<S>: Repeatable + Portable,
    {
        let answer = Answer::Value(Store::exclusive(value.boxed()), |lease, slot| {
            fill(slot, S::Output::from_result(Ok(lease.get::<OkOf<S>>().repeat())));
        });
        self.add("returns_ok", Uses::Many, answer)
    }

    /// Answers with `Err` of a clone of `error`. The success type need not be `Clone`.
    ///
    /// ```
    /// let open = mocky::function!(fn() -> Result<std::fs::File, String>);
    /// open.returns_err("denied".into());
    /// assert_eq!(open.as_fn()().unwrap_err(), "denied");
    /// ```
    #[track_caller]
    pub fn returns_err(&self, error: ErrOf<S>) -> &Self
    where
        S::Output: Fallible,
        ErrOf<S>: Repeatable + Portable,
    {
        let answer = Answer::Value(Store::exclusive(error.boxed()), |lease, slot| {
            fill(slot, S::Output::from_result(Err(lease.get::<ErrOf<S>>().repeat())));
        });
        self.add("returns_err", Uses::Many, answer)
    }

    /// Answers with `Err` of a new error each time, so neither side need be `Clone`.
    ///
    /// ```
    /// use std::io;
    ///
    /// let read = mocky::function!(fn() -> io::Result<u8>);
    /// read.returns_err_with(|| io::ErrorKind::TimedOut.into());
    /// assert_eq!(read.as_fn()().unwrap_err().kind(), io::ErrorKind::TimedOut);
    /// ```
    #[track_caller]
    pub fn returns_err_with<F>(&self, make: F) -> &Self
    where
        S::Output: Fallible,
        F: FnMut() -> ErrOf<S> + Portable,
    {
        let answer = Answer::Value(Store::exclusive(make.boxed()), |lease, slot| {
            fill(slot, S::Output::from_result(Err(lease.get_mut::<F>()())));
        });
        self.add("returns_err_with", Uses::Many, answer)
    }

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
    pub fn lends<V>(&self, owned: V) -> &Self
    where
        S::Lending: Lends<V>,
    {
        self.add("lends", Uses::Many, S::Lending::loan(owned).into_answer(&self.__slot))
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
    pub fn answers<F: Portable>(&self, answer: F) -> &Self
    where
        S::Closures: Answers<F>,
    {
        let runner = <S::Closures as Answers<F>>::runner();
        self.add("answers", Uses::Many, Answer::Closure(Store::exclusive(answer.boxed()), runner, Closure::Plain))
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
    pub fn answers_once<F>(&self, answer: F) -> &Self
    where
        S::Closures: AnswersOnce<F>,
        Option<F>: Portable,
    {
        let runner = <S::Closures as AnswersOnce<F>>::runner();
        self.add(
            "answers_once",
            Uses::Once,
            Answer::Closure(Store::exclusive(Some(answer).boxed()), runner, Closure::Plain),
        )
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
    pub fn answers_local<F: 'static>(&self, answer: F) -> &Self
    where
        S::Closures: Answers<F>,
    {
        let runner = <S::Closures as Answers<F>>::runner();
        self.add("answers_local", Uses::Many, Answer::Closure(Store::local(Box::new(answer)), runner, Closure::Plain))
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
    pub fn answers_with<F: Send + Sync + 'static>(&self, answer: F) -> &Self
    where
        S::Closures: AnswersWith<F>,
    {
        let runner = <S::Closures as AnswersWith<F>>::runner();
        self.add(
            "answers_with",
            Uses::Many,
            Answer::Closure(Store::Shared(Box::new(answer)), runner, Closure::Contextual),
        )
    }

    /// Answers an async method with a future of the test's own. The closure sees the live arguments, and the future
    /// keeps what it needs of them by value.
    ///
    /// ```
    /// let fetch = mocky::function!(async fn(url: &str) -> usize);
    /// fetch.answers_async(|url| {
    ///     let length = url.len();
    ///     async move { length }
    /// });
    /// assert_eq!(pollster::block_on(fetch.as_fn()("a/b")), 3);
    /// ```
    #[track_caller]
    pub fn answers_async<F: Portable, Fut>(&self, answer: F) -> &Self
    where
        S::Timing: IsAsync,
        S::Closures: AnswersAsync<F, Fut>,
    {
        let runner = <S::Closures as AnswersAsync<F, Fut>>::runner();
        self.add("answers_async", Uses::Many, Answer::Closure(Store::exclusive(answer.boxed()), runner, Closure::Async))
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
    pub fn pending(&self) -> &Self
    where
        S::Timing: IsAsync,
    {
        self.add("pending", Uses::Many, Answer::Pending)
    }

    /// Makes the call panic with `text`. The test asked for that, so it is not remembered as a failure.
    ///
    /// ```should_panic
    /// let save = mocky::function!(fn());
    /// save.panics("disk full");
    /// save.as_fn()();
    /// ```
    #[track_caller]
    pub fn panics(&self, text: impl Into<String>) -> &Self {
        self.add("panics", Uses::Many, Answer::Panics(text.into()))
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
    pub fn calls_original(&self) -> &Self {
        self.add("calls_original", Uses::Many, Answer::Original)
    }
}
