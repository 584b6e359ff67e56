//! The type itself.

use std::fmt;
use std::marker::PhantomData;

use super::asking::asks::Asks;
use super::mode::{AllCalls, Answerable, Counted, Mode};
use crate::engine::history::query::Query;
use crate::engine::state::slot::Slot;
use crate::typed::mock::handle::Handle;

/// The double of one function: narrow it to some calls, give it answers, and ask what happened.
///
/// Each field of a mock is a recorder, and a [`Spy`](crate::Spy) or [`Function`](crate::Function) derefs to one.
/// A call takes the first of these that applies:
///
/// 1. the answer of the oldest [counted](Self::times) stub that has room;
/// 2. an [`nth`](Self::nth) stub;
/// 3. the queue of [`next`](Self::next) and `.._once` stubs, oldest first;
/// 4. `with`, [`when`](Self::when) and [`on`](Self::on) stubs, newest first;
/// 5. the newest plain stub;
/// 6. the original: a spied body, a wrapped object or a provided method;
/// 7. the obvious: `()`, the receiver for `Self`, `&Self` and `&mut Self`, a new instance for a constructor;
/// 8. `Default`, or `Ok` of it, on a [`lenient`](crate::lenient) mock;
/// 9. otherwise it fails the test. On a [`strict`](crate::strict) double, so does a call that gets past the stubs.
///
/// `with(m, ..)` takes one value or [matcher](crate::matchers) per parameter. A stub tests the live arguments
/// with them, and a query the recorded copies.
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
pub struct Recorder<S, M = AllCalls> {
    #[doc(hidden)]
    pub __slot: Slot,
    #[doc(hidden)]
    pub mode: M,
    #[doc(hidden)]
    pub signature: PhantomData<fn() -> S>,
}

impl Handle {
    /// The recorder with this index.
    pub(crate) fn recorder<S>(&self, method: usize) -> Recorder<S> {
        Recorder { __slot: self.slot(method), mode: AllCalls, signature: PhantomData }
    }
}

impl<S, M> Recorder<S, M> {
    /// The same recorder, in another mode or as another instantiation.
    pub(super) fn narrowed<Other, Next>(&self, mode: Next) -> Recorder<Other, Next> {
        Recorder { __slot: self.__slot.clone(), mode, signature: PhantomData }
    }

    #[doc(hidden)]
    pub fn __query(&self) -> Query<'_, '_>
    where
        M: Asks<S>,
    {
        Query { slot: &self.__slot, narrowing: self.mode.query() }
    }
}

impl<S, M: Clone> Clone for Recorder<S, M> {
    fn clone(&self) -> Self {
        Self { __slot: self.__slot.clone(), mode: self.mode.clone(), signature: PhantomData }
    }
}

impl<'m, S, M: Mode<'m>> fmt::Debug for Recorder<S, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.__slot.selection(self.mode.narrowing()))
    }
}

impl<S> fmt::Debug for Recorder<S, Counted> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.times(..)", self.__slot.selection(self.mode.stubbed()))
    }
}
