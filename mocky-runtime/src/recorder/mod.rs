//! The typed face of one function's double. Each method forwards to the erased core.

mod answer;
mod ask;
mod control;
mod narrow;
mod stubbing;
mod wait;

use std::fmt;
use std::marker::PhantomData;

use crate::double::Slot;
use crate::handle::Handle;
use crate::query::Query;
use crate::table::narrowing::Narrowing;

/// The double of one function: narrow it to some calls, give it answers, and ask what happened.
///
/// Each field of a mock is a recorder, and a [`Spy`](crate::Spy) or [`Function`](crate::Function) derefs to one.
/// A call takes the first of these that applies:
///
/// 1. an [`nth`](Self::nth) stub;
/// 2. the queue of [`next`](Self::next) and `.._once` stubs, oldest first;
/// 3. `with`, [`when`](Self::when) and [`on`](Self::on) stubs, newest first;
/// 4. the newest plain stub;
/// 5. the original: a spied body, a wrapped object or a provided method;
/// 6. the obvious: `()`, the receiver for `&Self` and `&mut Self`, a new instance for a constructor;
/// 7. `Default`, on a [`lenient`](crate::lenient) mock;
/// 8. otherwise it fails the test.
///
/// `with(m, ..)` takes one value or [matcher](crate::matchers) per parameter. It tests the recorded copies, and
/// narrows stubs and queries alike.
///
/// ```
/// use mocky::matchers::any;
///
/// #[mocky::mocky]
/// trait Prices {
///     fn quote(&self, item: &str, count: u32) -> u32;
/// }
///
/// let prices = MockPrices::new();
/// prices.quote.returns(10);
/// prices.quote.with("gold", any()).returns(900);
///
/// assert_eq!(prices.quote("tin", 1) + prices.quote("gold", 2), 910);
/// prices.quote.with("gold", 2).assert_once();
/// ```
#[must_use = "narrowing alone does nothing; add an answer such as `returns`, or an assertion"]
pub struct Recorder<S, M = Whole> {
    #[doc(hidden)]
    pub __slot: Slot,
    mode: M,
    signature: PhantomData<fn() -> S>,
}

/// A recorder that is about all calls.
#[derive(Clone, Copy)]
pub struct Whole;

/// A recorder narrowed by what the log keeps. Its matchers live for `'m`.
#[derive(Clone)]
pub struct Narrowed<'m>(Narrowing<'m>);

/// A recorder narrowed by a predicate on live values, which the log cannot answer.
#[derive(Clone)]
pub struct StubsOnly<'m>(Narrowing<'m>);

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

impl<'m> Mode<'m> for Whole {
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

impl Queryable for Whole {
    fn asked(&self) -> &Narrowing<'_> {
        &EVERYTHING
    }
}

impl Queryable for Narrowed<'_> {
    fn asked(&self) -> &Narrowing<'_> {
        &self.0
    }
}

impl Handle {
    /// The recorder with this index.
    #[inline(always)]
    pub fn recorder<S>(&self, method: usize) -> Recorder<S> {
        Recorder { __slot: self.slot(method), mode: Whole, signature: PhantomData }
    }
}

impl<S, M> Recorder<S, M> {
    #[doc(hidden)]
    pub fn __query(&self) -> Query<'_>
    where
        M: Queryable,
    {
        Query { slot: &self.__slot, narrowing: self.mode.asked() }
    }
}

impl<S, M: Clone> Clone for Recorder<S, M> {
    fn clone(&self) -> Self {
        Self { __slot: self.__slot.clone(), mode: self.mode.clone(), signature: PhantomData }
    }
}

impl<'m, S, M: Mode<'m>> fmt::Debug for Recorder<S, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.__slot.label(), self.mode.narrowing())
    }
}
