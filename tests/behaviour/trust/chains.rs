//! Every pair of chain methods, in both orders: it does what it reads as, warns, or fails and says what to write.
//!
//! A warning is checked by `#[expect(deprecated)]`. What does not compile is in `ui-tests`.
#![deny(deprecated, unfulfilled_lint_expectations)]

use std::io;

use futures::FutureExt;
use mocky::matchers::{any_of, within};
use mocky::{Recorder, Sequence, Signature, function};

use crate::support::*;

/// Expands `$each!(first, second)` for each method call of the first list and each of the second.
macro_rules! pairs {
    ($each:ident: [$($first:tt)*] $seconds:tt) => {
        $(pairs!(@one $each $first $seconds);)*
    };
    (@one $each:ident $first:tt [$($second:tt)*]) => {
        $($each!($first, $second);)*
    };
}

/// Gives `$then!` the list of one kind of answer, after `$before`. Each is for an `async fn() -> Result<u8, u8>`.
macro_rules! lasting {
    ($then:ident!($($before:tt)*)) => {
        $then!($($before)* [
            (returns(Ok(1))) (returns_each([Ok(1)])) (returns_ok(1)) (returns_err(1)) (returns_err_with(|| 1))
            (returns_local(Ok(1))) (answers(|| Ok(1))) (answers_local(|| Ok(1))) (answers_with(|_| Ok(1)))
            (answers_async(|| async { Ok(1) })) (answers_async_local(async || Ok(1))) (calls_original()) (pending())
            (panics("scripted"))
        ])
    };
}

macro_rules! once {
    ($then:ident!($($before:tt)*)) => {
        $then!($($before)* [(returns_once(Ok(2))) (answers_once(|| Ok(2))) (answers_once_local(|| Ok(2)))])
    };
}

/// `pairs!` of two such lists.
#[rustfmt::skip] // It would indent the inner macro further on each run.
macro_rules! each_pair {
    ($each:ident: $first:ident, $second:ident) => {{
        macro_rules! with_second {
            ($firsts:tt) => {
                $second!(pairs!($each: $firsts))
            };
        }
        $first!(with_second!());
    }};
}

#[mocky::mocky]
trait Feed {
    async fn next(&self) -> Result<u8, u8> {
        Ok(1)
    }
    fn title(&self) -> Option<&str>;
    fn read(&self) -> io::Result<u8>;
}

/// The next call's result, unless it panics or stays pending.
fn poll(feed: &MockFeed) -> Option<Result<u8, u8>> {
    std::panic::catch_unwind(|| feed.next().now_or_never()).ok().flatten()
}

#[test]
fn a_lasting_answer_after_another_warns() {
    let feed = MockFeed::new();
    macro_rules! warns {
        (($($first:tt)*), ($($second:tt)*)) => {
            #[expect(deprecated)]
            feed.next.$($first)*.$($second)*;
        };
    }
    each_pair!(warns: lasting, lasting);

    macro_rules! warns_of_a_borrow {
        (($($first:tt)*), ($($second:tt)*)) => {
            #[expect(deprecated)]
            feed.title.$($first)*.$($second)*;
        };
    }
    pairs!(warns_of_a_borrow: [(lends("a".to_owned())) (returns_default()) (returns(None))]
        [(lends("a".to_owned())) (returns_default()) (returns(Some("last")))]);
    assert_eq!(feed.title(), Some("last"));

    macro_rules! warns_without_clone {
        (($($first:tt)*), ($($second:tt)*)) => {
            #[expect(deprecated)]
            feed.read.$($first)*.$($second)*;
        };
    }
    pairs!(warns_without_clone: [(returns(Ok(1))) (returns_ok(1)) (returns_err(io::Error::other("gone")))]
        [(returns_each([Ok(1)])) (returns_ok(1)) (returns_err(io::Error::other("gone"))) (returns(Ok(9)))]);
    assert_eq!(feed.read().unwrap(), 9);
}

#[test]
fn a_one_time_answer_goes_first_on_either_side_of_a_lasting_one() {
    macro_rules! goes_first {
        (($($first:tt)*), ($($second:tt)*)) => {{
            let feed = MockFeed::new();
            feed.next.$($first)*.$($second)*;
            assert_eq!(poll(&feed), Some(Ok(2)));
            assert_ne!(poll(&feed), Some(Ok(2)));
            mocky::assert_stubs_used(&feed);
        }};
    }
    each_pair!(goes_first: lasting, once);
    each_pair!(goes_first: once, lasting);

    macro_rules! queues {
        (($($first:tt)*), ($($second:tt)*)) => {{
            let feed = MockFeed::new();
            feed.next.$($first)*.$($second)*;
            assert_eq!([(); 3].map(|()| poll(&feed)), [2, 2, 1].map(|value| Some(Ok(value))));
        }};
    }
    each_pair!(queues: once, once);
}

#[test]
fn a_count_limits_the_answer_after_it_and_warns_after_an_answer() {
    macro_rules! counted {
        ([$(($($answer:tt)*))*]) => {$({
            let feed = MockFeed::new();
            let order = Sequence::new();
            feed.next.times(1).in_sequence(&order).$($answer)*;
            feed.next.times(1).$($answer)*.in_sequence(&order);
            feed.next.times(1).returns_ok(9);
            assert_eq!([(); 3].map(|()| poll(&feed) == Some(Ok(9))), [false, false, true]);
            #[expect(deprecated)]
            feed.next.$($answer)*.times(..);
        })*};
    }
    lasting!(counted!());
    once!(counted!());
}

#[test]
fn one_nth_takes_one_answer() {
    macro_rules! refused {
        (($($first:tt)*), ($($second:tt)*)) => {
            assert_panics("has its answer already", || _ = MockFeed::new().next.nth(1).$($first)*.$($second)*);
        };
    }
    each_pair!(refused: once, once);
    each_pair!(refused: once, lasting);
    each_pair!(refused: lasting, once);

    let shop = MockShop::new();
    assert_panics("has its answer already", || _ = shop.price.with(1).nth(0).returns_once(1).returns_once(2));
    shop.price.with(1).nth(0).returns(3);
    assert_eq!(shop.price(1), 3);
}

struct Till(u8);

#[mocky::spy]
impl Till {
    fn ring(&self, cents: u8) -> u8 {
        _ = (self.0, cents);
        0
    }
}

static TILL: Till = Till(1);
static OTHER: Till = Till(2);

/// Each picks the calls of `TILL` or those with 5, and so `TILL.ring(5)` and never `OTHER.ring(6)`.
macro_rules! filters {
    ($then:ident!($($before:tt)*)) => {
        $then!($($before)* [
            (with(5)) (when(|cents| *cents == 5)) (when_local(|cents| *cents == 5)) (on(&TILL))
            (on_where(|till| till.0 == 1))
        ])
    };
}

#[test]
fn filters_add_up_and_warn_across_an_answer() {
    macro_rules! both_hold {
        (($($first:tt)*), ($($second:tt)*)) => {{
            let ring = Till::spy_ring();
            let probe = || [TILL.ring(5), TILL.ring(6), OTHER.ring(5), OTHER.ring(6)];
            ring.$($first)*.returns(1);
            let first = probe();
            ring.reset();
            ring.$($second)*.returns(1);
            let second = probe();
            ring.reset();
            ring.$($first)*.$($second)*.returns(1);
            assert_eq!(probe(), [0, 1, 2, 3].map(|at| first[at] & second[at]));
            #[expect(deprecated)]
            ring.$($first)*.returns(1).$($second)*.returns(2);
        }};
    }
    each_pair!(both_hold: filters, filters);
}

#[test]
fn filters_that_no_call_can_pass_are_refused() {
    let ring = Till::spy_ring();
    assert_panics("matches no call", || ring.with(1).with(2));
    assert_panics("matches no call", || ring.on(&TILL).on(&OTHER));
    ring.with(within(1..)).with(any_of([2, 3])).with(2).returns(1);
    assert_eq!([2, 3].map(|cents| TILL.ring(cents)), [1, 0]);
}

#[test]
fn a_filter_with_a_position_a_count_or_an_answer() {
    macro_rules! picks {
        ($expected:expr, $($chain:tt)*) => {{
            let ring = Till::spy_ring();
            ring.$($chain)*;
            assert_eq!([OTHER.ring(6), TILL.ring(5), OTHER.ring(6), TILL.ring(5), TILL.ring(5)], $expected);
        }};
    }
    macro_rules! each_filter {
        ([$(($($filter:tt)*))*]) => {$(
            picks!([0, 0, 0, 1, 0], $($filter)*.nth(1).returns(1));
            assert_panics("write `with(..).nth(i)`", || Till::spy_ring().nth(1).$($filter)*);
            picks!([0, 1, 0, 1, 0], $($filter)*.next(2).returns(1));
            picks!([0, 1, 0, 1, 0], next(2).$($filter)*.returns(1));
            picks!([0, 1, 0, 1, 1], $($filter)*.times(3).returns(1));
            picks!([2, 1, 2, 1, 1], returns(2).$($filter)*.returns(1));
            picks!([0, 2, 0, 1, 2], $($filter)*.returns(2).nth(1).returns(1));
            picks!([0, 1, 0, 2, 2], $($filter)*.returns(2).next(1).returns(1));
        )*};
    }
    filters!(each_filter!());
}

#[test]
fn a_position_takes_no_second_one_and_no_count() {
    let ping = function!(fn());
    macro_rules! refused {
        (($($first:tt)*), ($($second:tt)*)) => {
            assert_panics("picks calls by position", || ping.$($first)*.$($second)*);
        };
    }
    pairs!(refused: [(nth(1)) (next(1))] [(nth(1)) (next(1)) (times(1))]);
}

#[test]
fn a_filtered_nth_is_refused_if_it_cannot_count_the_earlier_calls() {
    const UNKNOWN: &str = "cannot tell whether 1 call before it matched";
    let shop = MockShop::new();
    shop.price.returns(0);
    shop.price(7);
    assert_panics(UNKNOWN, || _ = shop.price.when(|id| *id == 7).nth(1).returns(9));
    assert_panics(UNKNOWN, || shop.price.when(|id| *id == 7).nth(1).hold());
    shop.price.with(8).when(|_| true).nth(0).returns(8);
    assert_eq!(shop.price(8), 8);

    shop.price.clear_calls();
    shop.price.record(false);
    shop.price(7);
    assert_panics(UNKNOWN, || _ = shop.price.with(7).nth(1).returns(9));
}

#[test]
fn an_answer_still_gives_back_the_recorder() {
    fn stubbed<S: Signature<Output = u32>>(recorder: &Recorder<S>, is_once: bool) -> &Recorder<S> {
        let answered = if is_once { recorder.returns_once(1) } else { recorder.returns(1).returns_once(1) };
        let _also_the_other_way = if is_once { recorder.returns(2) } else { recorder.returns_once(2) };
        answered
    }

    let shop = MockShop::new();
    let price: Recorder<_> = stubbed(&shop.price, true).returns(3).clone();
    assert_eq!([shop.price(0), shop.price(0)], [1, 3]);
    price.returns(4).assert_times(2);
    assert_eq!(format!("{:?}", price.returns(5)), "MockShop.price");
}
