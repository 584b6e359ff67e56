//! `assert_calls` compares the whole list of calls.

use expect_test::expect;
use mocky::matchers::{any, within};

use crate::support::{MockShop, Shop, assert_panics, check, order, panic_of};

fn priced(ids: impl IntoIterator<Item = u32>) -> MockShop {
    let shop = MockShop::new();
    shop.price.returns(0);
    ids.into_iter().for_each(|id| _ = shop.price(id));
    shop
}

#[test]
fn equal_lists_pass_and_cover_their_calls() {
    let shop = priced([3, 8]);
    shop.place("ada", &order("tea", 1));
    shop.open.returns_ok(order("tea", 1));
    shop.open().unwrap();

    shop.price.assert_calls([3, 8]);
    shop.price.assert_calls([within(0..5), within(5..9)]);
    shop.place.assert_calls(vec![("ada", any())]);
    assert_panics("MockShop.open", || mocky::assert_no_other_calls(&shop));
    shop.open.assert_calls([()]);
    mocky::assert_no_other_calls(&shop);
}

#[test]
fn a_narrowing_picks_the_list() {
    priced([3, 8, 4]).price.with(within(..5)).assert_calls([3, 4]);
}

#[test]
fn a_call_that_differs_is_explained() {
    let shop = MockShop::new();
    shop.place("ada", &order("tea", 1));
    shop.place("bob", &order("tea", 2));
    let expected = expect![[r#"
        MockShop.place: expected a list of 2 calls, but call 1 differs

        calls (- expected, + actual):
              place(customer: "ada", order: Order { item: "tea", count: 1 })
            - place("bob", Order { item: "tea", count: 3 })
            + place(customer: "bob", order: Order { item: "tea", count: 2 })

        call 1:
            order: expected Order { item: "tea", count: 3 }, got Order { item: "tea", count: 2 }"#]];
    check(&panic_of(|| shop.place.assert_calls([("ada", order("tea", 1)), ("bob", order("tea", 3))])), &expected);
}

#[test]
fn a_long_list_shows_only_what_differs() {
    let shop = priced((0..1000).filter(|id| *id != 990));
    let expected = expect![[r#"
        MockShop.price: expected a list of 1000 calls, but found 999

        calls (- expected, + actual):
              ...
              price(id: 988)
              price(id: 989)
            - price(990)
              price(id: 991)
              price(id: 992)
              ..."#]];
    check(&panic_of(|| shop.price.assert_calls(0..1000)), &expected);
}

#[test]
fn another_order_or_length_fails() {
    let shop = priced([3, 8]);
    assert_panics("call 0 differs", || shop.price.assert_calls([8, 3]));
    assert_panics("expected a list of 1 call, but found 2", || shop.price.assert_calls([3]));
    assert_panics("expected a list of 3 calls, but found 2", || shop.price.assert_calls([3, 8, 8]));
}
