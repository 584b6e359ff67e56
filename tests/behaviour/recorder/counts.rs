//! Each rule of `times`, on each kind of recorder.

use std::pin::Pin;
use std::thread;

use futures::executor::block_on;
use mocky::matchers::{any, is};
use mocky::{function, mocky};

use crate::support::*;

const UNMET: &str = "did not get enough calls";
const EXCESS: &str = "one call too many";

#[test]
fn they_come_before_all_others_and_add_up_oldest_first() {
    let shop = MockShop::new();
    shop.price.nth(0).returns(7);
    shop.price.returns_once(8);
    shop.price.times(2).returns(1);
    shop.price.times(1).returns(2);
    assert_eq!([shop.price(0), shop.price(0), shop.price(0)], [1, 1, 2]);
    assert_call_fails(&shop, EXCESS, || shop.price(0));
}

#[test]
fn an_open_range_takes_any_number() {
    let (idle, busy) = (MockShop::new(), MockShop::new());
    idle.price.times(..).returns(1);
    busy.price.times(..).returns(1);
    assert_eq!((0..100).map(|id| busy.price(id)).sum::<u32>(), 100);
}

#[test]
fn a_full_one_fails_only_the_calls_that_it_matches() {
    let shop = MockShop::new();
    shop.price.returns(5);
    shop.price.with(1).times(..=1);
    assert_eq!([shop.price(1), shop.price(2)], [5, 5]);
    assert_call_fails(&shop, EXCESS, || shop.price(1));
}

#[test]
fn a_narrowed_zero_forbids_whatever_came_before() {
    let shop = MockShop::new();
    shop.price.times(..).returns(1);
    shop.price.when(|id| *id > 9).times(0);
    assert_eq!(shop.price(9), 1);
    assert_call_fails(&shop, "is forbidden", || shop.price(10));
}

#[test]
fn an_unnarrowed_zero_forbids_what_no_other_counted_stub_takes() {
    let shop = MockShop::new();
    shop.price.times(0);
    shop.price.with(1).times(1).returns(1);
    shop.price.with(2).returns(2);
    assert_eq!(shop.price(1), 1);
    assert_call_fails(&shop, "is forbidden", || shop.price(2));
}

#[test]
fn with_no_answer_it_only_counts() {
    let shop = MockShop::new();
    shop.total.times(1);
    shop.price.times(2);
    shop.price.returns_once(3);
    assert_eq!(shop.total(1, 2), 6);
    assert_call_fails(&shop, "has no answer", || shop.price(1));
}

#[test]
fn its_one_time_answers_go_first_and_then_run_out() {
    let shop = MockShop::new();
    shop.price.with(1).times(3).returns(9).returns_once(1).answers_once(|_| 2);
    shop.price.with(2).times(2).returns_once(4);
    assert_eq!([1, 1, 1, 2].map(|id| shop.price(id)), [1, 2, 9, 4]);
    assert_call_fails(&shop, "used up", || shop.price(2));
}

#[test]
fn only_the_last_handle_checks_the_minimum() {
    let shop = MockShop::new();
    shop.price.times(2..).returns(1);
    shop.price(1);
    let last = shop.clone();
    drop(shop);
    assert_panics("expects at least 2 calls, but had 1", || drop(last));
}

#[mocky]
trait Mall {
    fn admit(&self, shop: MockShop);
}

#[test]
fn a_copy_in_a_log_is_no_handle() {
    let (mall, shop) = (MockMall::new(), MockShop::new());
    shop.price.times(1);
    assert_panics(UNMET, || mall.admit(shop));
}

#[test]
fn verify_checks_it_and_reset_drops_it_unchecked() {
    let shop = MockShop::new();
    shop.price.times(1);
    assert_panics(UNMET, || mocky::verify(&shop));
    assert_panics(UNMET, || shop.price.verify());
    shop.stock.verify();
    mocky::reset(&shop);
    mocky::verify(&shop);
}

#[test]
fn a_checked_test_checks_what_was_leaked_or_dropped_elsewhere() {
    #[mocky::checked]
    fn leaked() {
        Box::leak(Box::new(MockShop::new())).price.times(1);
    }

    #[mocky::checked]
    fn given_away() {
        let shop = MockShop::new();
        shop.price.times(1);
        elsewhere(move || drop(shop));
    }

    #[mocky::checked]
    fn lost_in_a_crash() {
        let shop = MockShop::new();
        shop.price.times(1);
        shop.stock.panics("crash");
        elsewhere(move || shop.stock("tea"));
    }

    for test in [leaked, given_away, lost_in_a_crash] {
        assert_test_fails(UNMET, test);
    }
}

#[test]
fn it_is_not_raised_over_another_panic() {
    assert_panics("the first", || {
        let shop = MockShop::new();
        shop.price.times(1);
        panic!("the first");
    });
}

#[test]
fn it_covers_its_calls_and_no_others() {
    let shop = MockShop::new();
    shop.price.returns(1);
    shop.price.with(1).times(1);
    shop.price(1);
    mocky::assert_no_other_calls(&shop);
    shop.price(2);
    assert_panics("covers 1 call", || mocky::assert_no_other_calls(&shop));
}

#[test]
fn an_answer_that_no_call_took_is_an_unused_stub() {
    let shop = MockShop::new();
    shop.stock.times(0);
    mocky::assert_stubs_used(&shop);
    shop.price.times(..).returns(1);
    assert_panics("answered no call", || mocky::assert_stubs_used(&shop));
}

#[test]
fn a_window_or_an_empty_range_is_refused() {
    let shop = MockShop::new();
    assert_panics("`times` cannot follow", || shop.price.nth(1).times(1));
    assert_panics("`times` cannot follow", || shop.price.next(2).with(1).times(1));
    assert_panics("the empty range 2..2", || shop.price.times(2..2));
}

#[test]
fn it_is_exact_under_sixteen_threads() {
    let shop = MockShop::new();
    for value in 0..10 {
        shop.price.when(|_| true).times(160).returns(value);
    }
    let sum = thread::scope(|scope| {
        let threads: Vec<_> = (0..16).map(|_| scope.spawn(|| (0..100).map(|id| shop.price(id)).sum::<u32>())).collect();
        threads.into_iter().map(|thread| thread.join().unwrap()).sum::<u32>()
    });
    assert_eq!(sum, 160 * 45);
    assert_call_fails(&shop, EXCESS, || shop.price(0));
}

#[derive(Debug, PartialEq)]
struct Ticket(u8);

#[mocky]
trait Desk {
    fn open(floor: u8) -> Self;
    fn take(&self, ticket: Ticket, copy: &Ticket) -> u8;
    fn amend(&self, ticket: &mut Ticket) -> u8;
    fn file<T: 'static>(&self, item: &T) -> u8;
    async fn queue(&self, ticket: Ticket) -> u8;
    fn later(&self, ticket: &Ticket) -> Pin<Box<dyn Future<Output = u8>>>;
}

#[test]
fn with_judges_live_values_that_the_log_cannot_copy() {
    let desk = MockDesk::new();
    mocky::lenient(&desk);
    desk.take.with(Ticket(1), Ticket(2)).times(1).returns(1);
    desk.amend.with(is(|ticket: &Ticket| ticket.0 > 5)).times(1).returns(1);
    desk.file.of::<Ticket>().with(Ticket(1)).times(1).returns(1);
    desk.queue.with(Ticket(1)).times(1).returns(1);
    desk.later.with(Ticket(1)).times(1).returns(1);
    assert_eq!([desk.take(Ticket(1), &Ticket(1)), desk.take(Ticket(1), &Ticket(2))], [0, 1]);
    assert_eq!([desk.amend(&mut Ticket(5)), desk.amend(&mut Ticket(6))], [0, 1]);
    assert_eq!([desk.file(&1), desk.file(&Ticket(2)), desk.file(&Ticket(1))], [0, 0, 1]);
    assert_eq!([2, 1].map(|number| block_on(desk.queue(Ticket(number)))), [0, 1]);
    assert_eq!([2, 1].map(|number| block_on(desk.later(&Ticket(number)))), [0, 1]);
    assert_call_fails(&desk, EXCESS, || block_on(desk.queue(Ticket(1))));
    assert_panics("cannot be matched on `ticket`", || desk.take.with(Ticket(1), any()).count());
}

#[test]
fn a_class_guard_checks_itself_and_instances_that_were_never_built() {
    let desks = mocky::class::<MockDesk>();
    desks.open.with(1).times(1);
    desks.instance(1).amend.times(1);
    drop(desks.instance(1).clone());
    MockDesk::open(1);
    assert_call_fails(&desks, EXCESS, || MockDesk::open(1));
    assert_panics("MockDesk[1].amend expects 1 call", || drop(desks));
}

#[test]
fn every_instance_has_a_count_of_its_own() {
    let desks = mocky::class::<MockDesk>();
    desks.every(|desk| _ = desk.amend.times(1).returns(1));
    let (used, idle) = (MockDesk::open(0), MockDesk::open(1));
    assert_eq!(used.amend(&mut Ticket(0)), 1);
    drop(used);
    assert_panics("MockDesk[1].amend expects 1 call", || drop(idle));
    assert_panics("failed earlier", || drop(desks));
}

#[test]
fn an_instance_that_a_stub_replaced_is_still_checked() {
    let desks = mocky::class::<MockDesk>();
    desks.instance(0).amend.times(1);
    desks.open.answers(|_| MockDesk::default());
    MockDesk::open(0);
    assert_panics(UNMET, || drop(desks));
}

struct Till(u32);

#[mocky::spy]
impl Till {
    fn cash(&self) -> u32 {
        self.0
    }
}

#[test]
fn a_spy_counts_by_receiver_and_calls_through() {
    let (small, large, cash) = (Till(1), Till(100), Till::spy_cash());
    cash.on(&small).times(1);
    cash.on_where(|till| till.0 > 50).times(2).returns(50);
    assert_eq!([small.cash(), large.cash()], [1, 50]);
    assert_call_fails(&cash, EXCESS, || small.cash());
    assert_panics(UNMET, || drop(cash));
}

#[test]
fn a_guard_whose_count_allows_no_call_may_have_none() {
    let cash = Till::spy_cash();
    cash.times(..2).returns(1);
    mocky::verify(&cash);
}

#[test]
fn a_wrapper_counts_and_forwards() {
    let real = MockShop::new();
    real.price.returns(4);
    let wrapper = MockShop::wrapping(real);
    wrapper.price.times(2);
    assert_eq!(wrapper.price(1), 4);
    assert_panics(UNMET, || drop(wrapper));
}

#[test]
fn a_lone_recorder_is_checked_when_its_last_closure_drops() {
    let ring = function!(fn());
    ring.times(1);
    let closure = ring.as_fn();
    drop(ring);
    assert_panics(UNMET, || drop(closure));
}

#[test]
#[expect(deprecated, reason = "it reads as a limit")]
fn an_answer_before_a_count_is_an_ordinary_stub() {
    let shop = MockShop::new();
    shop.price.returns(1).times(1);
    shop.price.returns(2).times(1);
    assert_eq!([shop.price(7), shop.price(7)], [2, 2]);
    assert_call_fails(&shop, EXCESS, || shop.price(7));
}

#[test]
fn a_question_about_an_uncopied_argument_names_the_count_that_checks_it() {
    let is_full = |error: &std::io::Error| error.to_string() == "full";
    let report = function!(fn(error: &std::io::Error));
    report.when(move |error| is_full(error)).times(1);
    report.as_fn()(&std::io::Error::other("full"));

    assert_panics("write `when(..).times(1)` before it", || report.with(is(is_full)).assert_once());
}
