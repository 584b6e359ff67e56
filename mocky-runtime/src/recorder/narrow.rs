//! Narrowing a recorder to some of its calls.

use std::marker::PhantomData;
use std::panic::Location;
use std::sync::Arc;

use super::{Mode, Narrowed, Recorder, StubsOnly};
use crate::double::Slot;
use crate::failure;
use crate::matchers::IntoMatcher;
use crate::signature::closures::{OnWhere, Predicate, When};
use crate::signature::param::Param;
use crate::signature::{HasReceiver, Sig, Signature, for_each_arity};
use crate::table::log::Instantiation;
use crate::table::narrowing::{Filter, Narrowing, Window};

impl<'m> Narrowing<'m> {
    fn and(&self, filter: Filter<'m>) -> Self {
        let mut narrower = self.clone();
        narrower.filters.push(filter);
        narrower
    }

    #[track_caller]
    fn and_predicate(&self, verb: &'static str, closure: Predicate) -> Self {
        self.and(Filter::Predicate { closure, verb, location: Location::caller() })
    }

    #[track_caller]
    fn within(&self, slot: &Slot, window: Window) -> Self {
        if !matches!(self.window, Window::All) {
            failure::abandon(&format!(
                "{}{self} already picks calls by position: use one `nth` or `next`",
                slot.label()
            ));
        }
        Self { filters: self.filters.clone(), window }
    }
}

impl<S, M> Recorder<S, M> {
    fn narrowed<Other, Next>(&self, mode: Next) -> Recorder<Other, Next> {
        Recorder { __slot: self.__slot.clone(), mode, signature: PhantomData }
    }

    /// Narrows to the matching call with this index, counted from the start of the log. As a stub it outranks all others.
    ///
    /// ```
    /// let roll = mocky::function!(fn() -> u8);
    /// roll.returns(1);
    /// roll.nth(1).returns(6);
    /// assert_eq!([(); 3].map(|()| roll.as_fn()()), [1, 6, 1]);
    /// ```
    #[track_caller]
    pub fn nth<'m>(&self, index: usize) -> Recorder<S, M::Next>
    where
        M: Mode<'m>,
    {
        self.narrowed(M::next(self.mode.narrowing().within(&self.__slot, Window::Nth(index))))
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
    pub fn next<'m>(&self, count: usize) -> Recorder<S, M::Next>
    where
        M: Mode<'m>,
    {
        let window = Window::Next { count, from: self.__slot.logged() };
        self.narrowed(M::next(self.mode.narrowing().within(&self.__slot, window)))
    }

    #[doc(hidden)]
    pub fn __of<Typed, Key: 'static>(&self) -> Recorder<Typed, Narrowed<'static>> {
        self.narrowed(Narrowed(Narrowing::EVERYTHING.and(Filter::Instantiation(Instantiation::of::<Key>()))))
    }
}

impl<S: Signature, M> Recorder<S, M> {
    /// Narrows a stub by a predicate on references to the live arguments, which need not be `Clone`.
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
    pub fn when<'m, F>(&self, predicate: F) -> Recorder<S, StubsOnly<'m>>
    where
        M: Mode<'m>,
        S::Closures: When<F>,
    {
        let predicate = <S::Closures as When<F>>::predicate(predicate);
        self.narrowed(StubsOnly(self.mode.narrowing().and_predicate("when", predicate)))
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
            failure::abandon(&format!("{} {why}, so `on` cannot find it: use `on_where`", self.__slot.label()));
        }
        self.narrowed(M::next(self.mode.narrowing().and(Filter::Receiver(crate::spy::address(real)))))
    }

    /// Narrows a spied method's stub by a predicate on the live receiver. See [`on`](Self::on) for an example.
    #[track_caller]
    pub fn on_where<'m, F>(&self, predicate: F) -> Recorder<S, StubsOnly<'m>>
    where
        M: Mode<'m>,
        S::Closures: OnWhere<F>,
    {
        let predicate = <S::Closures as OnWhere<F>>::predicate(predicate);
        self.narrowed(StubsOnly(self.mode.narrowing().and_predicate("on_where", predicate)))
    }
}

macro_rules! with {
    ($(($param:ident $matcher:ident $name:ident $how:ident))*) => {
        impl<N, $($param: Param,)* R, T, C, M> Recorder<Sig<N, ($($param,)*), R, T, C>, M> {
            #[doc(hidden)]
            #[allow(clippy::too_many_arguments, clippy::type_complexity, reason = "one per parameter of the mocked method")]
            pub fn with<'m, $($matcher, $how),*>(&self, $($name: $matcher),*) -> Recorder<Sig<N, ($($param,)*), R, T, C>, M::Next>
            where
                M: Mode<'m>,
                $($matcher: IntoMatcher<'m, $param::Owned, $how>,)*
            {
                let tests = vec![$($name.__into_test()),*];
                self.narrowed(M::next(self.mode.narrowing().and(Filter::Arguments(Arc::from(tests)))))
            }
        }
    };
}

for_each_arity!(with);
