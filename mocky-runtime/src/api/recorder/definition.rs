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
///
/// # Methods by task
///
/// Pick some calls, before an answer or a query:
///
/// - by their arguments: [`with`](Self::with), [`when`](Self::when), [`when_local`](Self::when_local)
/// - by their turn: [`nth`](Self::nth), [`next`](Self::next)
/// - by their receiver: [`on`](Self::on), [`on_where`](Self::on_where)
/// - by the type that a generic method is called with: `of::<T>()`
///
/// Answer them:
///
/// - with a value: [`returns`](Self::returns), [`returns_ok`](Self::returns_ok), [`returns_err`](Self::returns_err),
///   [`returns_err_with`](Self::returns_err_with), [`returns_default`](Self::returns_default)
/// - in turn: [`returns_each`](Self::returns_each), [`returns_once`](Self::returns_once),
///   [`answers_once`](Self::answers_once)
/// - with a closure: [`answers`](Self::answers), [`answers_with`](Self::answers_with)
/// - with a borrow or a mock: [`lends`](Self::lends), [`returns_mock`](Self::returns_mock)
/// - late or never: [`answers_async`](Self::answers_async), [`pending`](Self::pending), [`hold`](Self::hold)
/// - with a crash or the real code: [`panics`](Self::panics), [`calls_original`](Self::calls_original)
/// - with what is not `Send`: [`returns_local`](Self::returns_local), [`answers_local`](Self::answers_local),
///   [`answers_once_local`](Self::answers_once_local), [`answers_async_local`](Self::answers_async_local)
///
/// Check them:
///
/// - assert afterwards: [`assert_once`](Self::assert_once), [`assert_never`](Self::assert_never),
///   [`assert_called`](Self::assert_called), [`assert_times`](Self::assert_times), [`assert_calls`](Self::assert_calls)
/// - read the log: [`calls`](Self::calls), [`call`](Self::call), [`first`](Self::first), [`last`](Self::last),
///   [`count`](Self::count), [`called`](Self::called)
/// - expect beforehand: [`times`](Self::times), [`in_sequence`](Self::in_sequence),
///   [`expect_times`](Self::expect_times), [`verify`](Self::verify)
/// - wait for them: [`wait_for`](Self::wait_for), [`wait_for_async`](Self::wait_for_async)
/// - take their arguments: [`capture`](Self::capture), [`intercept`](Self::intercept)
/// - start afresh, or log less: [`reset`](Self::reset), [`clear_calls`](Self::clear_calls), [`record`](Self::record),
///   [`record_values`](Self::record_values)
///
/// # Which answer a call takes
///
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
/// # Example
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
