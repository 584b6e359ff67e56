//! Answers that are values. Those here need `Clone` and `Send`, and [`any_value`](super::any_value) takes the rest.

use std::sync::Arc;

use super::chain::{Answered, Lasting};
use super::closures::{Portable, add_stub};
use crate::api::recorder::Recorder;
use crate::api::recorder::mode::Answerable;
use crate::engine::state::slot::Slot;
use crate::engine::stubs::stub::{Answer, Uses};
use crate::typed::failing::raise::abandon;
use crate::typed::signatures::signature::Signature;
use crate::value::erased::{clone_as, fill};
use crate::value::store::Store;
use crate::value::stubbed::supply::{Series, Stored, Supplied};
use crate::value::stubbed::variant::{Fallible, InErr, InOk, Itself};

pub(crate) type OkOf<S> = <<S as Signature>::Output as Fallible>::Ok;
pub(crate) type ErrOf<S> = <<S as Signature>::Output as Fallible>::Err;

// These stand apart from the methods, so that they are not compiled for each signature.

fn repeated<R: Clone + Send + 'static>(value: R) -> Answer {
    Answer::Repeated(Arc::new(Store::constant(Box::new(value))), clone_as::<R>)
}

fn repeatable<R: Clone + Send + 'static>(value: R) -> Supplied {
    Stored::<Itself<R>>::portable(value).repeated()
}

pub(crate) fn series<R>(values: impl IntoIterator<Item = R>, keep: fn(R) -> Supplied) -> Vec<Supplied> {
    let mut kept = Vec::new();
    for value in values {
        kept.push(keep(value));
    }
    kept
}

#[track_caller]
pub(crate) fn supply(slot: &Slot, mode: &dyn Answerable, verb: &'static str, uses: Uses, value: Supplied) {
    let answer = match (value.clone, uses) {
        (Some(clone), Uses::Many) => Answer::Repeated(value.store, clone),
        _ => Answer::Series(Series::new(vec![Supplied { clone: None, ..value }])),
    };
    add_stub(slot, mode, verb, uses, answer);
}

impl<S: Signature<Output: Clone + Send>, M: Answerable> Recorder<S, M> {
    /// Answers with `value`, which may be any value of the result's type.
    ///
    /// The bounds above are only for the plain case, in which each call gets a clone. Without them:
    ///
    /// - A `Result` or `Option` is repeated if the variant given can be, as `Ok(())`, `None` and `Ok(None)` always can.
    /// - Any other value that is not `Clone` answers one call, and the next call that reaches the stub fails.
    /// - A value whose type is not `Send` stays with the test's thread, and a call from another fails.
    ///
    /// The same holds for `returns_each`, `returns_once`, `returns_ok` and `returns_err`. Generic code knows only
    /// the bounds that it declares.
    ///
    /// ```
    /// let save = mocky::function!(fn() -> std::io::Result<u64>);
    /// save.returns(Ok(5));
    /// assert_eq!([(); 2].map(|()| save.as_fn()().unwrap()), [5, 5]);
    /// ```
    #[track_caller]
    pub fn returns(&self, value: S::Output) -> &Lasting<'_, S, M> {
        add_stub(&self.__slot, &self.mode, "returns", Uses::Many, repeated(value));
        self
    }

    /// Answers with each value in turn, and then repeats the last, if [`returns`](Self::returns) would.
    ///
    /// ```
    /// let level = mocky::function!(fn() -> u8);
    /// level.returns_each([1, 2]);
    /// assert_eq!([(); 3].map(|()| level.as_fn()()), [1, 2, 2]);
    /// ```
    #[track_caller]
    pub fn returns_each(&self, values: impl IntoIterator<Item = S::Output>) -> &Lasting<'_, S, M> {
        self.supply_each(series(values, repeatable))
    }
}

impl<S: Signature<Output: Send>, M: Answerable> Recorder<S, M> {
    /// Queues `value` for one call. Like [`returns`](Self::returns), it takes any value.
    ///
    /// ```
    /// let pop = mocky::function!(fn() -> Option<u8>);
    /// pop.returns(None).returns_once(Some(1)).returns_once(Some(2));
    /// assert_eq!([(); 3].map(|()| pop.as_fn()()), [Some(1), Some(2), None]);
    /// ```
    #[track_caller]
    pub fn returns_once(&self, value: S::Output) -> &Answered<'_, S, M> {
        supply(
            &self.__slot,
            &self.mode,
            "returns_once",
            Uses::Once,
            Stored::<Itself<S::Output>>::portable(value).once(),
        );
        self
    }
}

impl<S: Signature<Output: Fallible<Ok: Clone + Send>>, M: Answerable> Recorder<S, M> {
    /// Answers as [`returns`](Self::returns) does with `Ok(value)`.
    ///
    /// ```
    /// let read = mocky::function!(fn() -> std::io::Result<u8>);
    /// read.returns_ok(7);
    /// assert_eq!(read.as_fn()().unwrap(), 7);
    /// ```
    #[track_caller]
    pub fn returns_ok(&self, value: OkOf<S>) -> &Lasting<'_, S, M> {
        supply(
            &self.__slot,
            &self.mode,
            "returns_ok",
            Uses::Many,
            Stored::<InOk<S::Output>>::portable(value).repeated(),
        );
        self
    }
}

impl<S: Signature<Output: Fallible<Err: Clone + Send>>, M: Answerable> Recorder<S, M> {
    /// Answers as [`returns`](Self::returns) does with `Err(error)`.
    ///
    /// ```
    /// let open = mocky::function!(fn() -> Result<std::fs::File, String>);
    /// open.returns_err("denied".into());
    /// assert_eq!(open.as_fn()().unwrap_err(), "denied");
    /// ```
    #[track_caller]
    pub fn returns_err(&self, error: ErrOf<S>) -> &Lasting<'_, S, M> {
        supply(
            &self.__slot,
            &self.mode,
            "returns_err",
            Uses::Many,
            Stored::<InErr<S::Output>>::portable(error).repeated(),
        );
        self
    }
}

impl<S: Signature, M: Answerable> Recorder<S, M> {
    #[track_caller]
    pub(crate) fn supply_each(&self, values: Vec<Supplied>) -> &Lasting<'_, S, M> {
        if values.is_empty() {
            let stub = self.__slot.selection(self.mode.stubbed());
            abandon(&format!("{stub}.returns_each(..) has no value to repeat: give it at least one"));
        }
        add_stub(&self.__slot, &self.mode, "returns_each", Uses::Many, Answer::Series(Series::new(values)));
        self
    }

    /// Answers with `Err` of a new error each time, so that one which is not `Clone` can answer many calls.
    ///
    /// ```
    /// use std::io;
    ///
    /// let read = mocky::function!(fn() -> io::Result<u8>);
    /// read.returns_err_with(|| io::ErrorKind::TimedOut.into());
    /// assert_eq!(read.as_fn()().unwrap_err().kind(), io::ErrorKind::TimedOut);
    /// ```
    #[track_caller]
    pub fn returns_err_with<F>(&self, make: F) -> &Lasting<'_, S, M>
    where
        S::Output: Fallible,
        F: FnMut() -> ErrOf<S> + Portable,
    {
        let answer = Answer::Value(Store::exclusive(make.boxed()), |lease, slot| {
            fill(slot, S::Output::from_result(Err(lease.get_mut::<F>()())));
        });
        add_stub(&self.__slot, &self.mode, "returns_err_with", Uses::Many, answer);
        self
    }

    /// Answers with the result type's default.
    ///
    /// ```
    /// let names = mocky::function!(fn() -> Vec<String>);
    /// names.returns_default();
    /// assert!(names.as_fn()().is_empty());
    /// ```
    #[track_caller]
    pub fn returns_default(&self) -> &Lasting<'_, S, M>
    where
        S::Output: Default,
    {
        let answer = Answer::Value(Store::Shared(Box::new(())), |_, slot| fill(slot, S::Output::default()));
        add_stub(&self.__slot, &self.mode, "returns_default", Uses::Many, answer);
        self
    }

    /// Answers with a clone of `value`, on the test's thread only. A call from another fails.
    ///
    /// [`returns`](Self::returns) does the same by itself for a value that is not `Send`.
    ///
    /// ```
    /// use std::rc::Rc;
    ///
    /// let config = mocky::function!(fn() -> Rc<str>);
    /// config.returns_local(Rc::from("debug"));
    /// assert_eq!(&*config.as_fn()(), "debug");
    /// ```
    #[track_caller]
    pub fn returns_local(&self, value: S::Output) -> &Lasting<'_, S, M>
    where
        S: Repeatable,
    {
        supply(&self.__slot, &self.mode, "returns_local", Uses::Many, S::stored_local(value));
        self
    }
}

/// The function's result is `Clone`, so that one value can answer any number of calls.
// On the result's type, this bound would make the compiler advise a borrow, and drop the note.
#[diagnostic::on_unimplemented(
    message = "`returns_local` needs a result that it can clone",
    label = "this method's result cannot be cloned",
    note = "use `returns`, which takes any value"
)]
pub trait Repeatable: Signature {
    #[doc(hidden)]
    fn stored_local(value: Self::Output) -> Supplied;
}

#[diagnostic::do_not_recommend]
impl<S: Signature<Output: Clone>> Repeatable for S {
    fn stored_local(value: S::Output) -> Supplied {
        Stored::<Itself<S::Output>>::local(value).repeated()
    }
}
