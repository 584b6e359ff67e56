use mocky::assert_order;
use mocky::matchers::any;

use crate::support::*;

fn called_with(ids: &[u32]) -> MockShop {
    let shop = MockShop::new();
    shop.price.returns(0);
    ids.iter().for_each(|id| _ = shop.price(*id));
    shop
}

#[test]
fn assert_called() {
    let shop = called_with(&[1, 1]);
    shop.price.with(1).assert_called();
    assert_panics("expected at least 1 call, but found 0", || shop.price.with(2).assert_called());
}

#[test]
fn assert_once() {
    let shop = called_with(&[1, 2, 2]);
    shop.price.with(1).assert_once();
    assert_panics("expected 1 call, but found 2", || shop.price.with(2).assert_once());
    assert_panics("expected 1 call, but found 0", || shop.price.with(3).assert_once());
}

#[test]
fn assert_never() {
    let shop = called_with(&[1]);
    shop.stock.assert_never();
    assert_panics("expected no calls, but found 1", || shop.price.assert_never());
}

#[test]
fn assert_times_takes_a_number_or_any_range() {
    let price = called_with(&[1, 1, 1]).price.clone();
    price.assert_times(3);
    price.assert_times(3..4);
    price.assert_times(1..=3);
    price.assert_times(3..);
    price.assert_times(..4);
    price.assert_times(..=3);
    price.assert_times(..);
    assert_panics("expected 2 calls", || price.assert_times(2));
    assert_panics("expected 1 to 2 calls", || price.assert_times(1..3));
    assert_panics("expected at least 4 calls", || price.assert_times(4..));
    assert_panics("expected at most 2 calls", || price.assert_times(..=2));
    assert_panics("empty range", || price.assert_times(3..3));
}

#[test]
fn an_expectation_counts_only_later_matching_calls() {
    let shop = called_with(&[1]);
    let twice = shop.price.with(1).expect_times(2);
    _ = [1, 2, 1].map(|id| shop.price(id));
    drop(twice);
    shop.price(1);
    shop.price.with(1).assert_times(4);
}

#[test]
fn an_expectation_fails_at_the_call_too_many() {
    let shop = called_with(&[]);
    let _once = shop.price.expect_times(..=1);
    shop.price(1);
    assert_call_fails(&shop, "one call too many", || shop.price(2));
}

#[test]
fn an_expectation_fails_when_it_drops_short() {
    let shop = called_with(&[]);
    let twice = shop.price.expect_times(2..);
    shop.price(1);
    assert_panics("the guard dropped after 1", || drop(twice));
}

#[test]
fn order_holds_across_mocks_with_calls_between() {
    let (first, second) = (called_with(&[1]), called_with(&[2]));
    first.price(3);
    first.place("a", &order("b", 1));
    assert_order!(first.price, second.price, first.place.with("a", any()));
    assert_panics("no MockShop.price.with(1) comes after", || assert_order!(second.price, first.price.with(1)));
    assert_panics("no call matches MockShop.stock", || assert_order!(first.stock, first.price));
}

#[test]
fn order_needs_a_distinct_call_for_each_step() {
    let shop = called_with(&[1, 1]);
    assert_order!(shop.price, shop.price);
    assert_panics("not in the expected order", || assert_order!(shop.price, shop.price, shop.price));
}

#[test]
fn only_assertions_that_pass_cover_calls() {
    let shop = called_with(&[1, 2, 3]);
    assert_eq!(shop.price.count(), 3);
    panic_of(|| shop.price.assert_once());
    shop.price.with(1).assert_once();
    assert_order!(shop.price.with(2));
    assert_panics("no assertion covers 1 call", || mocky::assert_no_other_calls(&shop));
    shop.price.with(3).assert_called();
    let _counted = shop.price.expect_times(1);
    shop.price(4);
    mocky::assert_no_other_calls(&shop);
}

#[test]
fn every_kind_of_stub_must_be_used() {
    let shop = MockShop::new();
    shop.price.returns(0).returns_once(1).nth(2).returns(2);
    for left in (1..=3).rev() {
        assert_panics(&format!("but {left} stub"), || mocky::assert_stubs_used(&shop));
        shop.price(1);
    }
    mocky::assert_stubs_used(&shop);
}

#[test]
fn a_stub_stays_used_when_another_replaces_it() {
    let shop = MockShop::new();
    shop.price.returns(1);
    assert_eq!(shop.price(7), 1);
    shop.price.returns(2);
    assert_panics("but 1 stub", || mocky::assert_stubs_used(&shop));
    assert_eq!(shop.price(7), 2);
    mocky::assert_stubs_used(&shop);
}
