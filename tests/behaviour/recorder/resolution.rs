use mocky::matchers::within;

use crate::support::*;

#[test]
fn rank_decides_whatever_the_order_of_writing() {
    let stubs: [fn(&MockShop); 4] = [
        |shop| _ = shop.price.nth(0).returns(1),
        |shop| _ = shop.price.returns_once(2),
        |shop| _ = shop.price.with(9).returns(3),
        |shop| _ = shop.price.returns(4),
    ];
    for rotation in 0..stubs.len() {
        let shop = MockShop::new();
        stubs.iter().cycle().skip(rotation).take(stubs.len()).for_each(|stub| stub(&shop));
        assert_eq!([9, 9, 9, 8].map(|id| shop.price(id)), [1, 2, 3, 4]);
    }
}

#[test]
fn the_newest_narrowed_stub_wins() {
    let shop = MockShop::new();
    shop.price.with(within(..10)).returns(1);
    shop.price.when(|id| id % 2 == 0).returns(2);
    shop.price.with(4).returns(3);
    assert_eq!([1, 2, 4, 12].map(|id| shop.price(id)), [1, 2, 3, 2]);
}

#[test]
fn a_queued_stub_waits_for_a_call_that_matches() {
    let shop = MockShop::new();
    shop.price.returns(0);
    shop.price.with(1).next(2).returns(10);
    shop.price.returns_once(20);
    assert_eq!([2, 1, 2, 1, 1].map(|id| shop.price(id)), [20, 10, 0, 10, 0]);
}

#[test]
fn nth_counts_only_matching_calls_from_the_start_of_the_log() {
    let shop = MockShop::new();
    shop.price.returns(0);
    shop.price(1);
    shop.price.with(1).nth(2).returns(9);
    shop.price.nth(1).returns(5);
    assert_eq!([2, 1, 1, 1].map(|id| shop.price(id)), [5, 0, 9, 0]);
}

#[test]
fn nth_counts_the_calls_that_pass_a_predicate() {
    let shop = MockShop::new();
    shop.price.returns(0);
    shop.price.when(|id| *id > 5).nth(1).returns(9);
    assert_eq!([6, 1, 7, 8].map(|id| shop.price(id)), [0, 0, 9, 0]);
}

#[test]
fn contradictory_positions_are_refused() {
    let shop = MockShop::new();
    assert_panics("one `nth` or `next`", || shop.price.nth(0).next(1));
    assert_panics("only one call", || _ = shop.price.next(2).returns_once(1));
}

#[test]
fn unit_needs_no_stub_and_anything_else_does() {
    let shop = MockShop::new();
    shop.place("ada", &order("tea", 1));
    assert_call_fails(&shop, "MockShop.price(id: 1) has no answer", || shop.price(1));
}

#[test]
fn a_provided_body_comes_before_a_lenient_default() {
    let shop = MockShop::new();
    mocky::lenient(&shop);
    assert_eq!(shop.price(1), 0);
    shop.price.returns(3);
    assert_eq!(shop.total(1, 2), 6);
    assert_eq!(shop.total.last().returned(), 6);
}

#[test]
fn a_lenient_mock_still_fails_without_a_default() {
    let shop = MockShop::new();
    mocky::lenient(&shop);
    assert_call_fails(&shop, "no `Default`", || shop.open());
}
