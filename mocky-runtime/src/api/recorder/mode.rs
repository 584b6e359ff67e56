//! How a recorder is narrowed, as a type, so that the compiler refuses what would make no sense.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use crate::engine::checks::counted::CountedStub;
use crate::engine::stubs::narrowing::Narrowing;

/// A recorder that is about all calls.
#[derive(Clone, Copy)]
pub struct AllCalls;

/// A recorder narrowed by what the log keeps. Its matchers live for `'m`.
#[derive(Clone)]
pub struct Narrowed<'m>(pub(super) Narrowing<'m>);

/// A recorder narrowed by a `when` or `on_where` closure.
#[derive(Clone)]
pub struct Tested<'m>(pub(super) Narrowing<'m>);

/// A recorder that stands for one counted stub.
#[derive(Clone)]
pub struct Counted(pub(super) Arc<CountedStub>);

impl UnwindSafe for Counted {}
impl RefUnwindSafe for Counted {}

/// What a recorder becomes when it is narrowed.
// Were this part of `Mode`, the compiler would not print that trait's note.
pub trait Leads<'m> {
    /// The mode after narrowing further.
    type Next;
}

impl Leads<'_> for Counted {
    type Next = Self;
}

/// A recorder that can be narrowed, by matchers that live at least for `'m`.
#[diagnostic::on_unimplemented(
    message = "`times` has made this stub already, so only `in_sequence` and answers can follow",
    note = "narrow first, as in `recorder.with(..).times(1).returns(..)`"
)]
pub trait Mode<'m>: Sync + RefUnwindSafe + Leads<'m> {
    /// The filters so far.
    #[doc(hidden)]
    fn narrowing(&self) -> &Narrowing<'m>;
    /// Wraps the new filters.
    #[doc(hidden)]
    fn next(narrowing: Narrowing<'m>) -> Self::Next;
}

static EVERYTHING: Narrowing<'static> = Narrowing::EVERYTHING;

impl<'m> Leads<'m> for AllCalls {
    type Next = Narrowed<'m>;
}

#[diagnostic::do_not_recommend]
impl<'m> Mode<'m> for AllCalls {
    fn narrowing(&self) -> &Narrowing<'m> {
        &EVERYTHING
    }

    fn next(narrowing: Narrowing<'m>) -> Narrowed<'m> {
        Narrowed(narrowing)
    }
}

/// A recorder that is about some calls only.
pub trait IsNarrowed {}

macro_rules! narrowed_modes {
    ($($mode:ident)*) => {$(
        impl<'m> Leads<'m> for $mode<'_> {
            type Next = $mode<'m>;
        }

        #[diagnostic::do_not_recommend]
        impl<'m, 'own: 'm> Mode<'m> for $mode<'own> {
            fn narrowing(&self) -> &Narrowing<'m> {
                &self.0
            }

            fn next(narrowing: Narrowing<'m>) -> $mode<'m> {
                $mode(narrowing)
            }
        }

        impl IsNarrowed for $mode<'_> {}
        impl UnwindSafe for $mode<'_> {}
        impl RefUnwindSafe for $mode<'_> {}
    )*};
}

narrowed_modes!(Narrowed Tested);

/// A recorder that can take an answer: one whose matchers borrow nothing.
pub trait Answerable: Sync + RefUnwindSafe {
    /// The calls that the answer is for.
    #[doc(hidden)]
    fn stubbed(&self) -> &Narrowing<'static>;
    /// The counted stub that it belongs to, if any.
    #[doc(hidden)]
    fn counted(&self) -> Option<&Counted>;
}

impl<M: Mode<'static>> Answerable for M {
    fn stubbed(&self) -> &Narrowing<'static> {
        self.narrowing()
    }

    fn counted(&self) -> Option<&Counted> {
        None
    }
}

impl Answerable for Counted {
    fn stubbed(&self) -> &Narrowing<'static> {
        &self.0.progress.narrowing
    }

    fn counted(&self) -> Option<&Counted> {
        Some(self)
    }
}

/// A recorder that can always ask the log: one that is not narrowed by a closure, nor counted by `times`.
pub trait Queryable {
    /// The filters.
    #[doc(hidden)]
    fn asked(&self) -> &Narrowing<'_>;
}

#[diagnostic::do_not_recommend]
impl Queryable for AllCalls {
    fn asked(&self) -> &Narrowing<'_> {
        &EVERYTHING
    }
}

#[diagnostic::do_not_recommend]
impl Queryable for Narrowed<'_> {
    fn asked(&self) -> &Narrowing<'_> {
        &self.0
    }
}

/// Says `Sync + 'static` of a mode in one step.
///
/// The compiler proves `Sync` by walking every type inside. It would do that anew for each [rung](super::answers::any_value) of
/// each narrowed recorder in a test.
pub trait SyncMode: Sync + 'static {}

impl SyncMode for AllCalls {}
impl SyncMode for Narrowed<'static> {}
impl SyncMode for Tested<'static> {}
impl SyncMode for Counted {}
