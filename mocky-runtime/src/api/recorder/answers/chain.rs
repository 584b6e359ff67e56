//! What an answer gives back, so that the compiler can warn of a chain that does not do what it reads as.
//!
//! It is the recorder itself, as a trait object that derefs back to it. Method lookup first meets the deprecated
//! methods of [`misread`](super::misread), which are on these types, and finds all others on the recorder:
//!
//! ```text
//! Lasting -> one stage for each way to keep a value -> Answered -> Recorder
//! ```

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;
use std::panic::RefUnwindSafe;

use crate::api::recorder::Recorder;
use crate::api::recorder::mode::Answerable;
use crate::value::stubbed::storage::{ClonedOk, MovedLocal, Preferred};

/// A recorder that has just been given an answer.
pub trait Chain<Stage, S, M>: Sync + RefUnwindSafe {
    /// That recorder.
    #[doc(hidden)]
    fn __recorder(&self) -> &Recorder<S, M>;
}

impl<Stage, S, M: Answerable> Chain<Stage, S, M> for Recorder<S, M> {
    fn __recorder(&self) -> &Self {
        self
    }
}

/// The stage after an answer that serves every call, so that a second one would replace it.
pub struct AfterLasting;
/// The same, for the `returns` family on [any value](super::any_value).
pub struct AfterLastingAs<Way>(PhantomData<Way>);
/// The stage after any answer.
pub struct AfterAnswer;

/// The recorder, after an answer that serves every call.
pub type Lasting<'r, S, M> = dyn Chain<AfterLasting, S, M> + 'r;
/// The recorder, after an answer.
pub type Answered<'r, S, M> = dyn Chain<AfterAnswer, S, M> + 'r;

/// A stage at which method lookup goes on to another.
pub trait Precedes {
    /// That stage.
    type Next;
}

impl Precedes for AfterLasting {
    type Next = AfterLastingAs<ClonedOk>;
}

impl<Way: Preferred> Precedes for AfterLastingAs<Way> {
    type Next = AfterLastingAs<Way::Fallback>;
}

impl Precedes for AfterLastingAs<MovedLocal> {
    type Next = AfterAnswer;
}

impl<'r, Stage: Precedes, S: 'r, M: Answerable + 'r> Deref for dyn Chain<Stage, S, M> + 'r {
    type Target = dyn Chain<Stage::Next, S, M> + 'r;

    fn deref(&self) -> &Self::Target {
        self.__recorder()
    }
}

impl<S, M> Deref for Answered<'_, S, M> {
    type Target = Recorder<S, M>;

    fn deref(&self) -> &Recorder<S, M> {
        self.__recorder()
    }
}

impl<Stage, S, M: Clone> dyn Chain<Stage, S, M> + '_ {
    /// Clones the recorder. Without this, `clone` would copy the reference.
    #[doc(hidden)]
    #[allow(clippy::should_implement_trait, reason = "a trait object cannot be `Clone`")]
    pub fn clone(&self) -> Recorder<S, M> {
        self.__recorder().clone()
    }
}

impl<Stage, S, M> fmt::Debug for dyn Chain<Stage, S, M> + '_
where
    Recorder<S, M>: fmt::Debug,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.__recorder().fmt(f)
    }
}
