//! Asking a recorder what happened.

use std::panic::Location;

use super::asks::Asks;
use crate::api::guards::expectation::Expectation;
use crate::api::recorder::Recorder;
use crate::api::recorder::mode::Mode;
use crate::engine::checks::times::Times;
use crate::engine::history::query::Query;
use crate::engine::stubs::watcher::{Action, Expected};
use crate::typed::failing::raise::OrFail;
use crate::typed::signatures::logged_call::Call;
use crate::typed::signatures::signature::Signature;

// These stand apart from the methods, so that they are compiled once and not for each signature.

#[track_caller]
fn call(query: Query<'_, '_>, index: usize) -> Call<()> {
    query.may_be_asked().or_raise();
    Call::new(query.slot.clone(), query.call(index).or_abandon())
}

#[track_caller]
fn calls(query: Query<'_, '_>) -> Vec<Call<()>> {
    let mut calls = Vec::new();
    query.may_be_asked().or_raise();
    query.for_each(|entry| calls.push(Call::new(query.slot.clone(), entry))).or_raise();
    calls
}

#[track_caller]
fn count(query: Query<'_, '_>) -> usize {
    query.may_be_asked().or_raise();
    query.count().or_raise()
}

#[track_caller]
fn assert_times(query: Query<'_, '_>, times: Times) {
    query.assert_times(times).or_raise();
}

impl<S: Signature, M> Recorder<S, M> {
    /// The matching calls, oldest first. Each has one field per parameter (`arg0`, .. where that has no name), and
    /// the methods of [`Call`].
    ///
    /// ```
    /// let visit = mocky::function!(fn(page: u8));
    /// [3, 1, 4].map(visit.as_fn());
    ///
    /// let pages: Vec<u8> = visit.calls().iter().map(|call| *call.page).collect();
    /// assert_eq!(pages, [3, 1, 4]);
    /// assert_eq!([*visit.first().page, *visit.call(1).page, *visit.last().page], [3, 1, 4]);
    /// assert_eq!(visit.count(), 3);
    /// assert!(!visit.with(2).called());
    /// ```
    #[must_use]
    #[track_caller]
    pub fn calls(&self) -> Vec<S::Call>
    where
        M: Asks<S>,
    {
        calls(self.__query()).into_iter().map(S::__read).collect()
    }

    /// The matching call with this index. Fails if there is none. See [`calls`](Self::calls).
    #[must_use]
    #[track_caller]
    pub fn call(&self, index: usize) -> S::Call
    where
        M: Asks<S>,
    {
        S::__read(call(self.__query(), index))
    }

    /// The first matching call. Fails if there is none. See [`calls`](Self::calls).
    #[must_use]
    #[track_caller]
    pub fn first(&self) -> S::Call
    where
        M: Asks<S>,
    {
        self.call(0)
    }

    /// The last matching call. Fails if there is none. See [`calls`](Self::calls).
    #[must_use]
    #[track_caller]
    pub fn last(&self) -> S::Call
    where
        M: Asks<S>,
    {
        self.call(self.count().saturating_sub(1))
    }

    /// How many logged calls match. See [`calls`](Self::calls).
    #[must_use = "this only counts; `assert_times` fails the test"]
    #[track_caller]
    pub fn count(&self) -> usize
    where
        M: Asks<S>,
    {
        count(self.__query())
    }

    /// Whether any logged call matches. See [`calls`](Self::calls).
    #[must_use = "this only asks; `assert_called` fails the test"]
    #[track_caller]
    pub fn called(&self) -> bool
    where
        M: Asks<S>,
    {
        self.count() > 0
    }

    /// Fails unless the number of matching calls is `times`, a number or a range.
    ///
    /// Like every assertion, it first raises any remembered failure, and fails if calls went unlogged.
    ///
    /// ```
    /// let send = mocky::function!(fn(to: &str));
    /// ["ada", "bob", "bob"].map(send.as_fn());
    ///
    /// send.assert_times(2..=3);
    /// send.with("bob").assert_called();
    /// send.with("ada").assert_once();
    /// send.with("eve").assert_never();
    /// ```
    #[track_caller]
    pub fn assert_times(&self, times: impl Into<Times>)
    where
        M: Asks<S>,
    {
        assert_times(self.__query(), times.into());
    }

    /// Fails unless a call matches. See [`assert_times`](Self::assert_times).
    #[track_caller]
    pub fn assert_called(&self)
    where
        M: Asks<S>,
    {
        assert_times(self.__query(), Times::from(1..));
    }

    /// Fails unless exactly one call matches. See [`assert_times`](Self::assert_times).
    #[track_caller]
    pub fn assert_once(&self)
    where
        M: Asks<S>,
    {
        assert_times(self.__query(), Times::from(1));
    }

    /// Fails if a call matches. See [`assert_times`](Self::assert_times).
    #[track_caller]
    pub fn assert_never(&self)
    where
        M: Asks<S>,
    {
        assert_times(self.__query(), Times::from(0));
    }

    /// Counts later matching calls: one too many fails at that call, and too few when the guard drops.
    ///
    /// ```
    /// let close = mocky::function!(fn());
    /// let _once = close.expect_times(1);
    /// close.as_fn()();
    /// ```
    #[track_caller]
    pub fn expect_times(&self, times: impl Into<Times>) -> Expectation
    where
        M: Asks<S> + Mode<'static>,
    {
        let expected = Expected::new(times.into(), Location::caller());
        self.__slot.double.notice();
        Expectation {
            slot: self.__slot.clone(),
            watcher: self.__slot.watch(self.mode.narrowing().clone(), Action::Count(expected)).or_abandon(),
        }
    }
}
