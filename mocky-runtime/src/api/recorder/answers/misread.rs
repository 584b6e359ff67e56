//! The methods that would not do what they read as after an answer. Each warns, and then does what the recorder does.

use super::any_value::Rung;
use super::chain::{AfterLastingAs, Answered, Chain, Lasting};
use super::closures::{ArgumentsOf, Portable, ThreadsOf};
use super::returns::{ErrOf, OkOf, Repeatable};
use crate::api::recorder::Recorder;
use crate::api::recorder::mode::{Answerable, Counted, IsNarrowed, Mode, Tested};
use crate::engine::checks::times::Times;
use crate::typed::answers::async_closures::CapturesArguments;
use crate::typed::answers::closures::{
    Answers, AnswersAsync, AnswersAsyncLocal, AnswersWith, OnWhere, Shareable, When,
};
use crate::typed::mock::doubles::Mock;
use crate::typed::results::lending::Lends;
use crate::typed::results::mocks::HoldsMock;
use crate::typed::signatures::signature::{HasReceiver, IsAsync, Signature};
use crate::value::stubbed::storage::Stores;
use crate::value::stubbed::variant::Fallible;

/// The answers that serve every call. They go to `$target`, which is the recorder or one of its rungs.
macro_rules! replacing {
    ($target:ty: $(fn $name:ident[$($generics:tt)*]($($argument:ident: $ty:ty)?) $(where [$($bounds:tt)*])?;)*) => {$(
        #[doc(hidden)]
        #[track_caller]
        #[deprecated = "this replaces the answer before it. For answers in turn, write `returns_each([a, b])`, or \
                        `returns_once(a)` or `answers_once(..)` before the last"]
        pub fn $name<$($generics)*>(&self, $($argument: $ty)?) -> &Lasting<'_, S, M> $(where $($bounds)*)? {
            <$target>::$name(self.__recorder(), $($argument)?)
        }
    )*};
}

// The bounds of these three are on their impls, so that lookup goes on to the next stage where they do not hold.

impl<S: Signature<Output: Clone + Send>, M: Answerable> Lasting<'_, S, M> {
    replacing! {
        Recorder<S, M>:
        fn returns[](value: S::Output);
        fn returns_each[](values: impl IntoIterator<Item = S::Output>);
    }
}

impl<S: Signature<Output: Fallible<Ok: Clone + Send>>, M: Answerable> Lasting<'_, S, M> {
    replacing!(Recorder<S, M>: fn returns_ok[](value: OkOf<S>););
}

impl<S: Signature<Output: Fallible<Err: Clone + Send>>, M: Answerable> Lasting<'_, S, M> {
    replacing!(Recorder<S, M>: fn returns_err[](error: ErrOf<S>););
}

impl<Way, S, M> dyn Chain<AfterLastingAs<Way>, S, M> + '_
where
    Way: Stores<S::Output> + 'static,
    S: Signature + 'static,
    M: Answerable + 'static,
{
    replacing! {
        dyn Rung<Way, S, M>:
        fn returns[](value: Way::Input);
        fn returns_each[](values: impl IntoIterator<Item = Way::Input>);
        fn returns_ok[](value: <Way::Input as Fallible>::Ok) where [Way::Input: Fallible];
        fn returns_err[](error: <Way::Input as Fallible>::Err) where [Way::Input: Fallible];
    }
}

impl<S: Signature, M: Answerable> Lasting<'_, S, M> {
    replacing! {
        Recorder<S, M>:
        fn returns_err_with[F: FnMut() -> ErrOf<S> + Portable](make: F) where [S::Output: Fallible];
        fn returns_default[]() where [S::Output: Default];
        fn returns_local[](value: S::Output) where [S: Repeatable];
        fn returns_mock[Other: Mock, Path](mock: &Other) where [S::Output: HoldsMock<Other, S::Objects, Path>];
        fn lends[V](owned: V) where [S::Lending: Lends<V>];
        fn answers[F: Portable](answer: F) where [S::Closures: Answers<F>];
        fn answers_local[F: 'static](answer: F) where [S::Closures: Answers<F>];
        fn answers_with[F: Send + Sync + 'static](answer: F) where [S::Closures: AnswersWith<F>];
        fn answers_async[F: Portable, Fut](answer: F)
            where [S::Timing: IsAsync, S::Closures: AnswersAsync<F, Fut, ArgumentsOf<S>, ThreadsOf<S>>];
        fn answers_async_local[F: 'static](answer: F)
            where [S::Timing: IsAsync<Arguments: CapturesArguments>, S::Closures: AnswersAsyncLocal<F>];
        fn pending[]() where [S::Timing: IsAsync];
        fn panics[](text: impl Into<String>);
        fn calls_original[]();
    }
}

impl<S, M: Mode<'static>> Answered<'_, S, M> {
    #[doc(hidden)]
    #[track_caller]
    #[deprecated = "this count does not limit the answer before it. Put `times` first, as in `times(2).returns(..)`"]
    pub fn times(&self, times: impl Into<Times>) -> Recorder<S, Counted> {
        self.__recorder().times(times)
    }
}

/// A narrowing that reads as the start of another stub, and really adds to the one before the answer.
macro_rules! narrowing_again {
    ($(fn $name:ident[$($generics:tt)*]($($argument:ident: $ty:ty),*) -> $narrowed:ty where [$($bounds:tt)*];)*) => {$(
        #[doc(hidden)]
        #[track_caller]
        #[must_use]
        #[deprecated = "this adds to the narrowing before the answer, so a call must match both. For another stub, \
                        start a new statement at the recorder"]
        #[allow(clippy::too_many_arguments, clippy::type_complexity, reason = "as the recorder's own")]
        pub fn $name<$($generics)*>(&self, $($argument: $ty),*) -> $narrowed where $($bounds)* {
            self.__recorder().$name($($argument),*)
        }
    )*};
}
pub(crate) use narrowing_again;

impl<S: Signature, M: IsNarrowed> Answered<'_, S, M> {
    narrowing_again! {
        fn when['m, F: Shareable](predicate: F) -> Recorder<S, Tested<'m>> where [M: Mode<'m>, S::Closures: When<F>];
        fn when_local['m, F: 'static](predicate: F) -> Recorder<S, Tested<'m>>
            where [M: Mode<'m>, S::Closures: When<F>];
        fn on['m](real: &<S::This as HasReceiver>::Receiver) -> Recorder<S, M::Next>
            where [M: Mode<'m>, S::This: HasReceiver];
        fn on_where['m, F: Send + Sync + 'static](predicate: F) -> Recorder<S, Tested<'m>>
            where [M: Mode<'m>, S::Closures: OnWhere<F>];
    }
}
