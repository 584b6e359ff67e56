//! How a failure shows the part of an argument that missed.

use std::collections::BTreeMap;
use std::fmt;

use expect_test::expect;
use mocky::function;
use mocky::matchers::*;

use crate::support::*;

#[derive(Clone, Debug)]
enum Delivery {
    Post(String),
    Pickup,
}

#[derive(Clone, Debug)]
struct Basket {
    lines: Vec<Order>,
    by: Delivery,
    gift: Option<Order>,
}

fn basket() -> Basket {
    Basket { lines: vec![order("tea", 1), order("jam", 2)], by: Delivery::Post("N1".into()), gift: None }
}

/// The lines of a failed assertion that come after its one call.
fn reasons(assertion: impl FnOnce()) -> String {
    let message = panic_of(assertion);
    let lines = message.lines().skip_while(|line| !line.trim_start().starts_with("[0]")).skip(1);
    lines.map(str::trim).collect::<Vec<_>>().join("\n")
}

#[test]
fn a_stub_that_missed_names_each_field() {
    #[mocky::mocky]
    trait Till {
        fn pay(&self, basket: Basket) -> u8;
    }

    let till = MockTill::new();
    till.pay.with(fields!(Basket { by: fields!(Delivery::Post("E8")), gift: some(any()), .. })).returns(1);
    till.pay.with(fields!(Basket { by: fields!(Delivery::Pickup), .. })).returns(2);
    check(
        &failure_of(&till, || till.pay(basket())),
        &expect![[r#"
        MockTill.pay(basket: Basket { lines: [Order { item: "tea", count: 1 }, Order { item: "jam", count: 2 }], by: Post("N1"), gift: None }) has no answer
            called at HERE

        stubs that did not apply:
            HERE: .with(Basket { by: Delivery::Pickup, .. }).returns(..)
                basket.by: expected Delivery::Pickup, got Post("N1")
            HERE: .with(Basket { by: Delivery::Post("E8"), gift: some(any()), .. }).returns(..)
                basket.by.0: expected "E8", got "N1"
                basket.gift: expected some(any()), got None

        to answer it, add:
            till.pay.returns(/* u8 */);"#]],
    );
}

#[test]
fn a_value_that_is_neither_clone_nor_debug_still_has_its_field_named() {
    struct Request {
        retries: u8,
    }

    #[mocky::mocky]
    trait Client {
        fn send(&self, request: Request) -> u8;
    }

    let client = MockClient::new();
    client.send.with(fields!(Request { retries: 0 })).times(1).returns(1);
    assert_call_fails(&client, "request.retries: expected 0, got 3", || client.send(Request { retries: 3 }));
    assert_panics("request.retries: expected 0, got 3", || client.send.verify());
    client.send.reset();
}

#[test]
fn a_collection_names_the_nearest_item() {
    let pay = function!(fn(basket: Basket));
    pay.as_fn()(basket());
    let line = |item, count| fields!(Order { item, count });

    expect![[r#"
        basket.lines: has no item for Order { item: "jam", count: 3 }
        basket.lines[1].count: expected 3, got 2"#]]
    .assert_eq(&reasons(|| pay.with(fields!(Basket { lines: contains(line("jam", 3)), .. })).assert_once()));
    let lines = in_any_order([line("jam", 2), line("tea", 5)]);
    expect!["basket.lines[0].count: expected 5, got 1"]
        .assert_eq(&reasons(|| pay.with(fields!(Basket { lines, .. })).assert_once()));
}

#[test]
fn plain_elements_that_are_missing_or_left_over() {
    let link = function!(fn(inputs: &[&str], output: Option<&str>));
    link.as_fn()(&["a.o", "b.o", "c.o"], Some("lib"));

    expect![[r#"
        inputs: has no item for "d.o"
        inputs[0]: is left over
        inputs[2]: is left over"#]]
    .assert_eq(&reasons(|| link.with(in_any_order(["b.o", "d.o"]), any()).assert_once()));
    expect![[r#"
        inputs: expected contains(starts_with("-L")), got ["a.o", "b.o", "c.o"]
        output: expected some(ends_with("app")), got Some("lib")"#]]
    .assert_eq(&reasons(|| link.with(contains(starts_with("-L")), some(ends_with("app"))).assert_once()));
}

#[test]
fn an_entry_is_named_by_its_key() {
    let stock = function!(fn(shelves: BTreeMap<char, Order>));
    stock.as_fn()([('a', order("tea", 1)), ('b', order("jam", 2))].into());

    expect![[r#"
        shelves: has no item for ('b', Order { count: 1, .. })
        shelves['b'].count: expected 1, got 2"#]]
    .assert_eq(&reasons(|| stock.with(contains(('b', fields!(Order { count: 1, .. })))).assert_once()));
}

#[test]
fn a_wide_field_is_a_diff_and_one_without_debug_is_still_named() {
    #[derive(Clone, PartialEq)]
    struct Secret(u8);
    #[derive(Clone)]
    struct Request(Order, Secret);

    let send = function!(fn(request: Request));
    send.as_fn()(Request(order("a rather long name for a tea", 1), Secret(1)));
    let expected = order("a rather long name for a tea", 2);

    expect![[r#"
        request.0 differs (- expected, + actual):
        Order {
        item: "a rather long name for a tea",
        -     count: 2,
        +     count: 1,
        }
        request.1.0: expected 2, got 1"#]]
    .assert_eq(&reasons(|| send.with(fields!(Request(expected, fields!(Secret(2))))).assert_once()));
    let message = reasons(|| send.with(fields!(Request(_, matching!(Secret(2))))).assert_once());
    expect!["request.1: expected matching!(Secret(2)), got another value, which is not `Debug`"].assert_eq(&message);
}

#[test]
fn only_the_first_mismatches_are_shown() {
    let sort = function!(fn(items: Vec<u8>));
    sort.as_fn()((0..30).collect());

    assert!(
        reasons(|| sort.with(in_any_order([0])).assert_once()).ends_with("items[10]: is left over\nitems: and 19 more")
    );
}

struct InStock {
    panics: bool,
}

impl Matcher<Order> for InStock {
    fn matches(&self, order: &Order) -> bool {
        order.count <= 1
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an order that is in stock")
    }

    fn explain(&self, order: &Order) -> Vec<Mismatch> {
        assert!(!self.panics);
        vec![Mismatch::new(format!("is {} more than we have", order.count - 1)).at(".count")]
    }
}

#[test]
fn a_matcher_of_ones_own_explains_at_any_depth() {
    let pay = function!(fn(basket: Basket));
    pay.as_fn()(Basket { gift: Some(order("jam", 3)), by: Delivery::Pickup, ..basket() });
    let gift = |panics| fields!(Basket { gift: some(all_of((any(), InStock { panics }))), .. });

    expect!["basket.gift.count: is 2 more than we have"].assert_eq(&reasons(|| pay.with(gift(false)).assert_once()));
    assert!(reasons(|| pay.with(gift(true)).assert_once()).starts_with("basket: expected Basket { gift: some("));
}
