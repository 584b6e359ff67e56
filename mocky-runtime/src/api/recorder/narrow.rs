//! Narrowing a recorder to some of its calls.

use std::marker::PhantomData;
use std::panic::Location;
use std::sync::{Arc, OnceLock};

use super::Recorder;
use super::answers::chain::Answered;
use super::answers::misread::narrowing_again;
use super::mode::{IsNarrowed, Mode, Narrowed, Tested};
use crate::engine::history::log::Instantiation;
use crate::engine::state::slot::Slot;
use crate::engine::stubs::narrowing::{Filter, Narrowing, Window};
use crate::engine::time::clock::tick;
use crate::typed::answers::closures::{Anywhere, OnWhere, Predicate, Shareable, When};
use crate::typed::failing::raise::{OrFail, abandon};
use crate::typed::mock::spied::address;
use crate::typed::signatures::param::Param;
use crate::typed::signatures::signature::{HasReceiver, Sig, Signature};
use crate::value::arity::for_each_arity;
use crate::value::matchers::IntoMatcher;
use crate::value::matchers::conversion::inference::Hint;
use crate::value::matchers::erased::ErasedMatcher;
use crate::value::store::bound::Bound;

// These stand apart from the methods, so that they are not compiled for each signature. Each gives the fields of a new
// recorder.

#[track_caller]
fn by_predicate<'m>(slot: &Slot, mode: &impl Mode<'m>, verb: &'static str, closure: Predicate) -> (Slot, Tested<'m>) {
    let filter = Filter::Predicate { closure, verb, location: Location::caller(), replay: OnceLock::new() };
    (slot.clone(), Tested(slot.filter(mode.narrowing(), filter).or_abandon()))
}

#[track_caller]
fn by_arguments<'m, M: Mode<'m>>(slot: &Slot, mode: &M, matchers: Arc<[ErasedMatcher<'m>]>) -> (Slot, M::Next) {
    (slot.clone(), M::next(slot.filter(mode.narrowing(), Filter::Arguments(matchers)).or_abandon()))
}

impl<S, M> Recorder<S, M> {
    /// Narrows to the matching call with this index, counted from the start of the log. As a stub it outranks all but
    /// counted ones. It comes after `with`, `when` and `on`.
    ///
    /// ```
    /// let roll = mocky::function!(fn() -> u8);
    /// roll.returns(1);
    /// roll.nth(1).returns(6);
    /// assert_eq!([(); 3].map(|()| roll.as_fn()()), [1, 6, 1]);
    /// ```
    #[track_caller]
    #[must_use = "narrowing alone does nothing; add an answer such as `returns`, a count or an assertion"]
    pub fn nth<'m>(&self, index: usize) -> Recorder<S, M::Next>
    where
        M: Mode<'m>,
    {
        let window = Window::Nth { index, written: tick() };
        self.narrowed(M::next(self.__slot.window(self.mode.narrowing(), window).or_abandon()))
    }

    /// Narrows to the next `count` matching calls. As a stub it joins the queue.
    ///
    /// ```
    /// let ready = mocky::function!(fn() -> bool);
    /// ready.returns(true);
    /// ready.next(2).returns(false);
    /// assert_eq!([(); 3].map(|()| ready.as_fn()()), [false, false, true]);
    /// ```
    #[track_caller]
    #[must_use = "narrowing alone does nothing; add an answer such as `returns`, a count or an assertion"]
    pub fn next<'m>(&self, count: usize) -> Recorder<S, M::Next>
    where
        M: Mode<'m>,
    {
        let window = Window::Next { count, after: tick() };
        self.narrowed(M::next(self.__slot.window(self.mode.narrowing(), window).or_abandon()))
    }

    #[doc(hidden)]
    pub fn __of<Typed, Key: 'static>(&self) -> Recorder<Typed, Narrowed<'static>> {
        self.narrowed(Narrowed(Narrowing::EVERYTHING.and(Filter::Instantiation(Instantiation::of::<Key>()))))
    }
}

impl<S: Signature, M> Recorder<S, M> {
    /// Narrows by a predicate on references to the arguments. A stub gives it the live ones, which need not be `Clone`.
    /// A query gives it the log's copies, and fails if one is missing.
    ///
    /// ```
    /// struct Job(u8);
    ///
    /// let accept = mocky::function!(fn(job: Job) -> bool);
    /// accept.returns(false);
    /// accept.when(|job| job.0 > 5).returns(true);
    /// assert!(accept.as_fn()(Job(9)));
    /// ```
    #[track_caller]
    #[must_use = "narrowing alone does nothing; add an answer such as `returns`, a count or an assertion"]
    pub fn when<'m, F: Shareable>(&self, predicate: F) -> Recorder<S, Tested<'m>>
    where
        M: Mode<'m>,
        S::Closures: When<F>,
    {
        let (__slot, mode) = by_predicate(&self.__slot, &self.mode, "when", S::Closures::predicate(predicate.stored()));
        Recorder { __slot, mode, signature: PhantomData }
    }

    /// As [`when`](Self::when), for a closure that is not `Send` and `Sync`. A call from another thread fails.
    ///
    /// ```
    /// let limit = std::rc::Rc::new(5);
    /// let accept = mocky::function!(fn(size: u8) -> bool);
    /// accept.when_local(move |size| *size < *limit).returns(true);
    /// assert!(accept.as_fn()(3));
    /// ```
    #[must_use = "narrowing alone does nothing; add an answer such as `returns`, a count or an assertion"]
    #[track_caller]
    pub fn when_local<'m, F: 'static>(&self, predicate: F) -> Recorder<S, Tested<'m>>
    where
        M: Mode<'m>,
        S::Closures: When<F>,
    {
        let (__slot, mode) =
            by_predicate(&self.__slot, &self.mode, "when_local", S::Closures::predicate(Bound::new(predicate)));
        Recorder { __slot, mode, signature: PhantomData }
    }

    /// Narrows a spied method to one receiver. It goes by address, so it holds until `real` moves, and it refuses a
    /// receiver that is zero-sized or taken by value.
    ///
    /// ```
    /// struct Account(u32);
    ///
    /// #[mocky::spy]
    /// impl Account {
    ///     fn balance(&self) -> u32 {
    ///         self.0
    ///     }
    /// }
    ///
    /// let (mine, yours) = (Account(1), Account(2));
    /// let balance = Account::spy_balance();
    /// balance.on(&mine).returns(100);
    /// balance.on_where(|account| account.0 == 2).returns(200);
    /// assert_eq!((mine.balance(), yours.balance()), (100, 200));
    /// ```
    #[track_caller]
    #[must_use = "narrowing alone does nothing; add an answer such as `returns`, a count or an assertion"]
    pub fn on<'m>(&self, real: &<S::This as HasReceiver>::Receiver) -> Recorder<S, M::Next>
    where
        M: Mode<'m>,
        S::This: HasReceiver,
    {
        let refusal = match (<S::This as HasReceiver>::BY_VALUE, size_of_val(real)) {
            (true, _) => Some("takes `self` by value, which moves it"),
            (false, 0) => Some("has a zero-sized receiver, which has no address of its own"),
            _ => None,
        };
        if let Some(why) = refusal {
            abandon(&format!("{} {why}, so `on` cannot find it: use `on_where`", self.__slot.name()));
        }
        self.narrowed(M::next(self.__slot.filter(self.mode.narrowing(), Filter::Receiver(address(real))).or_abandon()))
    }

    /// Narrows a spied method's stub by a predicate on the live receiver. See [`on`](Self::on) for an example.
    #[track_caller]
    #[must_use = "narrowing alone does nothing; add an answer such as `returns`, a count or an assertion"]
    pub fn on_where<'m, F: Send + Sync + 'static>(&self, predicate: F) -> Recorder<S, Tested<'m>>
    where
        M: Mode<'m>,
        S::Closures: OnWhere<F>,
    {
        let (__slot, mode) =
            by_predicate(&self.__slot, &self.mode, "on_where", S::Closures::predicate(Anywhere(predicate)));
        Recorder { __slot, mode, signature: PhantomData }
    }
}

macro_rules! with {
    // The page shows one arity. The others are hidden by their impls, so that editors still offer them.
    ($first:tt $second:tt) => {
        with!(@impl [] [
            ///
            /// This page shows it for two parameters, and it exists for any number up to 20.
            ///
            /// ```
            /// use mocky::matchers::any;
            ///
            /// let page = mocky::function!(fn(cursor: Option<&str>, size: u32) -> u8);
            /// page.with(None::<&str>, any()).returns(1);
            /// page.with(Some("next"), 10).returns(2);
            ///
            /// assert_eq!(page.as_fn()(Some("next"), 10), 2);
            /// page.with(None::<&str>, any()).assert_never();
            /// ```
        ] $first $second);
    };
    (@impl [$($on_impl:tt)*] [$($docs:tt)*] $(($param:ident $matcher:ident $name:ident $kind:ident))*) => {
        $($on_impl)*
        impl<N, $($param: Param,)* R, T, C, M> Recorder<Sig<N, ($($param,)*), R, T, C>, M> {
            /// Narrows a stub or a query by its arguments, with one value or [matcher](crate::matchers) for each.
            $($docs)*
            #[must_use = "narrowing alone does nothing; add an answer such as `returns`, a count or an assertion"]
            #[track_caller]
            #[allow(clippy::too_many_arguments, clippy::type_complexity, reason = "one per parameter of the mocked method")]
            pub fn with<'m, $($matcher: IntoMatcher<'m, $param::Owned, $kind, $param::Form> + Hint<$param::Owned>, $kind),*>(
                &self,
                $($name: $matcher),*
            ) -> Recorder<Sig<N, ($($param,)*), R, T, C>, M::Next>
            where
                M: Mode<'m>,
            {
                // Methods that take the same types share this.
                fn matchers<'m, $($param: Param, $matcher: IntoMatcher<'m, $param::Owned, $kind, $param::Form>, $kind),*>(
                    $($name: $matcher),*
                ) -> Arc<[ErasedMatcher<'m>]> {
                    Arc::new([$($name.__into_matcher()),*])
                }
                let (__slot, mode) = by_arguments(&self.__slot, &self.mode, matchers::<$($param, $matcher, $kind),*>($($name),*));
                Recorder { __slot, mode, signature: PhantomData }
            }
        }

        impl<N, $($param: Param,)* R, T, C, M: IsNarrowed> Answered<'_, Sig<N, ($($param,)*), R, T, C>, M> {
            narrowing_again! {
                fn with['m, $($matcher: IntoMatcher<'m, $param::Owned, $kind, $param::Form> + Hint<$param::Owned>, $kind),*](
                    $($name: $matcher),*
                ) -> Recorder<Sig<N, ($($param,)*), R, T, C>, M::Next> where [M: Mode<'m>];
            }
        }
    };
    ($($parameter:tt)*) => {
        with!(@impl [#[doc(hidden)]] [] $($parameter)*);
    };
}

for_each_arity!(with);
