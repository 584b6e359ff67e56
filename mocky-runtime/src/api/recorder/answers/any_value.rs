//! The `returns` family for a result that is not both `Clone` and `Send`.
//!
//! No bound can say "`Clone` if it is". But method lookup passes over an impl whose bounds do not hold, and goes on
//! down the receiver's `Deref` chain. So a recorder derefs to itself as a trait object, once for each
//! [way](crate::value::stubbed::storage) to keep a value:
//!
//! ```text
//! Recorder<S> -> dyn Rung<ClonedOk, S> -> dyn Rung<ClonedLocal, S> -> .. -> dyn Rung<MovedLocal, S>
//! ```
//!
//! The lookup happens in the test, where the type is known, so it needs no generated code.

use std::ops::Deref;

use super::chain::{Answered, Lasting};
use super::returns::{series, supply};
use crate::api::recorder::Recorder;
use crate::api::recorder::mode::{Answerable, SyncMode};
use crate::engine::stubs::stub::Uses;
use crate::typed::signatures::signature::Signature;
use crate::value::stubbed::storage::{ClonedOk, Preferred, Stores};
use crate::value::stubbed::variant::Fallible;

/// A recorder that keeps its values in one way.
pub trait Rung<Way, S, M>: Sync {
    /// That recorder.
    #[doc(hidden)]
    fn __recorder(&self) -> &Recorder<S, M>;
}

impl<Way, S, M: Sync> Rung<Way, S, M> for Recorder<S, M> {
    fn __recorder(&self) -> &Self {
        self
    }
}

#[doc(hidden)]
impl<S: 'static, M: SyncMode> Deref for Recorder<S, M> {
    type Target = dyn Rung<ClonedOk, S, M>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        self
    }
}

impl<Way: Preferred, S: 'static, M: SyncMode> Deref for dyn Rung<Way, S, M> {
    type Target = dyn Rung<Way::Fallback, S, M>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        self.__recorder()
    }
}

impl<Way: Stores<S::Output>, S: Signature, M: Answerable> dyn Rung<Way, S, M> {
    /// Answers with `value`: every call if its variant can be cloned, or else one. See [`Recorder::returns`].
    #[track_caller]
    pub fn returns(&self, value: Way::Input) -> &Lasting<'_, S, M> {
        let recorder = self.__recorder();
        supply(&recorder.__slot, &recorder.mode, "returns", Uses::Many, Way::store(value));
        recorder
    }

    /// Answers with each value in turn. See [`Recorder::returns_each`].
    #[track_caller]
    pub fn returns_each(&self, values: impl IntoIterator<Item = Way::Input>) -> &Lasting<'_, S, M> {
        self.__recorder().supply_each(series(values, Way::store))
    }

    /// Queues `value` for one call. See [`Recorder::returns_once`].
    #[track_caller]
    pub fn returns_once(&self, value: S::Output) -> &Answered<'_, S, M> {
        let recorder = self.__recorder();
        supply(&recorder.__slot, &recorder.mode, "returns_once", Uses::Once, Way::store_whole(value));
        recorder
    }

    /// Answers with `Ok(value)`. See [`Recorder::returns_ok`].
    #[track_caller]
    pub fn returns_ok(&self, value: <Way::Input as Fallible>::Ok) -> &Lasting<'_, S, M>
    where
        Way::Input: Fallible,
    {
        let recorder = self.__recorder();
        supply(
            &recorder.__slot,
            &recorder.mode,
            "returns_ok",
            Uses::Many,
            Way::store(Fallible::from_result(Ok(value))),
        );
        recorder
    }

    /// Answers with `Err(error)`. See [`Recorder::returns_err`].
    #[track_caller]
    pub fn returns_err(&self, error: <Way::Input as Fallible>::Err) -> &Lasting<'_, S, M>
    where
        Way::Input: Fallible,
    {
        let recorder = self.__recorder();
        supply(
            &recorder.__slot,
            &recorder.mode,
            "returns_err",
            Uses::Many,
            Way::store(Fallible::from_result(Err(error))),
        );
        recorder
    }
}
