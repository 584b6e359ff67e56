//! How a recorder is narrowed, as a type, so that the compiler refuses what would make no sense.

use crate::engine::narrowing::Narrowing;

/// A recorder that is about all calls.
#[derive(Clone, Copy)]
pub struct AllCalls;

/// A recorder narrowed by what the log keeps. Its matchers live for `'m`.
#[derive(Clone)]
pub struct Narrowed<'m>(pub(super) Narrowing<'m>);

/// A recorder narrowed by a predicate on live values, which the log cannot answer.
#[derive(Clone)]
pub struct StubsOnly<'m>(pub(super) Narrowing<'m>);

/// How a recorder is narrowed, by matchers that live at least for `'m`. Stubs need `Mode<'static>`.
pub trait Mode<'m> {
    /// The mode after narrowing further.
    type Next;
    /// The filters so far.
    fn narrowing(&self) -> &Narrowing<'m>;
    /// Wraps the new filters.
    fn next(narrowing: Narrowing<'m>) -> Self::Next;
}

static EVERYTHING: Narrowing<'static> = Narrowing::EVERYTHING;

impl<'m> Mode<'m> for AllCalls {
    type Next = Narrowed<'m>;

    #[inline(always)]
    fn narrowing(&self) -> &Narrowing<'m> {
        &EVERYTHING
    }

    fn next(narrowing: Narrowing<'m>) -> Narrowed<'m> {
        Narrowed(narrowing)
    }
}

macro_rules! narrowed_modes {
    ($($mode:ident)*) => {$(
        impl<'m, 'own: 'm> Mode<'m> for $mode<'own> {
            type Next = $mode<'m>;

            fn narrowing(&self) -> &Narrowing<'m> {
                &self.0
            }

            fn next(narrowing: Narrowing<'m>) -> $mode<'m> {
                $mode(narrowing)
            }
        }

        impl std::panic::UnwindSafe for $mode<'_> {}
        impl std::panic::RefUnwindSafe for $mode<'_> {}
    )*};
}

narrowed_modes!(Narrowed StubsOnly);

/// The modes that the log can answer.
#[diagnostic::on_unimplemented(
    message = "`when` and `on_where` look at live values, which are gone once a call is over",
    label = "this asks the log",
    note = "narrow a query with `with(..)` or `on(..)`; `mocky::matchers::is` takes a predicate on the recorded copy"
)]
pub trait Queryable {
    /// The filters.
    fn asked(&self) -> &Narrowing<'_>;
}

impl Queryable for AllCalls {
    fn asked(&self) -> &Narrowing<'_> {
        &EVERYTHING
    }
}

impl Queryable for Narrowed<'_> {
    fn asked(&self) -> &Narrowing<'_> {
        &self.0
    }
}
