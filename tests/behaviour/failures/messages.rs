//! A snapshot of each kind of failure.

use std::fmt;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use expect_test::expect;
use mocky::matchers::{any, within};
use mocky::{function, mocky};

use crate::support::*;

#[test]
fn a_missing_stub() {
    let shop = MockShop::new();
    shop.price.returns_once(1);
    shop.price.with(within(..5)).returns(2);
    shop.price.when(|id| id % 2 == 0).answers(|id| id);
    shop.price.nth(5).returns(3);
    shop.place("ada", &order("tea", 1));
    shop.price(1);
    check(
        &failure_of(&shop, || shop.price(7)),
        &expect![[r#"
        MockShop.price(id: 7) has no answer
            called at HERE

        stubs that did not apply:
            HERE: .returns_once(..)
                used up
            HERE: .nth(5).returns(..)
                it is for another of the calls that match
            HERE: .when(..).answers(..)
                the `when` closure at HERE gave false
            HERE: .with(within(..5)).returns(..)
                id: expected within(..5), got 7

        recent calls:
            MockShop.place(customer: "ada", order: Order { item: "tea", count: 1 })
            MockShop.price(id: 1) -> 1

        to answer it, add:
            shop.price.returns(/* u32 */);"#]],
    );
}

#[derive(Clone, Debug, PartialEq)]
struct Query {
    table: String,
    limit: u32,
    columns: Vec<&'static str>,
}

fn query(limit: u32) -> Query {
    Query { table: "orders".into(), limit, columns: vec!["id", "item", "count", "price"] }
}

#[mocky]
trait Database {
    fn find(&self, query: &Query) -> Option<&str>;
    fn version() -> u8;
}

#[test]
fn a_wrong_struct_argument() {
    let database = MockDatabase::new();
    database.find.with(query(10)).returns(None);
    check(
        &failure_of(&database, || database.find(&query(99))),
        &expect![[r#"
        MockDatabase.find(query: Query { table: "orders", limit: 99, columns: ["id", "item", "count", "price"] }) has no answer
            called at HERE

        stubs that did not apply:
            HERE: .with(Query { table: "orders", limit: 10, columns: ["id", "item", "count", "price"] }).returns(..)
                query differs (- expected, + actual):
                  Query {
                      table: "orders",
                -     limit: 10,
                +     limit: 99,
                      columns: [
                          "id",
                  ...
                      ],
                  }

        to answer it, add:
            database.find.returns(/* Option<&'static str> */);"#]],
    );
}

#[test]
fn a_wrong_count() {
    let shop = MockShop::new();
    for (customer, count) in [("ada", 1), ("bob", 2), ("ada", 3), ("eve", 4), ("kim", 5)] {
        shop.place(customer, &order("tea", count));
    }
    check(
        &panic_of(|| shop.place.with("ada", order("tea", 2)).assert_once()),
        &expect![[r#"
        MockShop.place.with("ada", Order { item: "tea", count: 2 }): expected 1 call, but found 0

        nearest misses:
            [2] MockShop.place(customer: "ada", order: Order { item: "tea", count: 3 }) at HERE
                order: expected Order { item: "tea", count: 2 }, got Order { item: "tea", count: 3 }
            [1] MockShop.place(customer: "bob", order: Order { item: "tea", count: 2 }) at HERE
                customer: expected "ada", got "bob"
            [0] MockShop.place(customer: "ada", order: Order { item: "tea", count: 1 }) at HERE
                order: expected Order { item: "tea", count: 2 }, got Order { item: "tea", count: 1 }
            (2 more)"#]],
    );
    check(
        &panic_of(|| shop.place.with("ada", any()).assert_once()),
        &expect![[r#"
        MockShop.place.with("ada", any()): expected 1 call, but found 2

        matching calls:
            [0] MockShop.place(customer: "ada", order: Order { item: "tea", count: 1 }) at HERE
            [2] MockShop.place(customer: "ada", order: Order { item: "tea", count: 3 }) at HERE

        nearest misses:
            [4] MockShop.place(customer: "kim", order: Order { item: "tea", count: 5 }) at HERE
                customer: expected "ada", got "kim"
            [3] MockShop.place(customer: "eve", order: Order { item: "tea", count: 4 }) at HERE
                customer: expected "ada", got "eve"
            [1] MockShop.place(customer: "bob", order: Order { item: "tea", count: 2 }) at HERE
                customer: expected "ada", got "bob""#]],
    );
    check(
        &panic_of(|| shop.price.assert_called()),
        &expect![[r#"
        MockShop.price: expected at least 1 call, but found 0

        recent calls:
            MockShop.place(customer: "ada", order: Order { item: "tea", count: 1 })
            MockShop.place(customer: "bob", order: Order { item: "tea", count: 2 })
            MockShop.place(customer: "ada", order: Order { item: "tea", count: 3 })
            MockShop.place(customer: "eve", order: Order { item: "tea", count: 4 })
            MockShop.place(customer: "kim", order: Order { item: "tea", count: 5 })"#]],
    );
}

#[test]
fn a_wrong_order() {
    let (shop, receipts) = (MockShop::new(), function!(fn(total: u32)));
    mocky::named(&receipts, "print_receipt");
    shop.price.returns(3);
    receipts.as_fn()(0);
    shop.price(1);
    shop.place("ada", &order("tea", 1));
    check(
        &panic_of(|| mocky::assert_order!(shop.price.with(1), shop.place, receipts)),
        &expect![[r#"
        calls are not in the expected order: no print_receipt comes after MockShop.place

        expected:
            1. MockShop.price.with(1)
            2. MockShop.place
            3. print_receipt  <- not found

        timeline:
            1. print_receipt(total: 0)
            2. MockShop.price(id: 1) -> 3  <- step 1
            3. MockShop.place(customer: "ada", order: Order { item: "tea", count: 1 })  <- step 2"#]],
    );
}

#[test]
fn too_many_and_too_few() {
    let shop = MockShop::new();
    shop.price.returns(1);
    let (_once, twice) = (shop.price.with(1).expect_times(..2), shop.price.with(2).expect_times(2));
    _ = (shop.price(1), shop.price(2));
    check(
        &failure_of(&shop, || shop.price(1)),
        &expect![[r#"
        MockShop.price(id: 1) is one call too many: MockShop.price.with(1) expects at most 1 call (at HERE), and this makes 2
            called at HERE

        recent calls:
            MockShop.price(id: 1) -> 1
            MockShop.price(id: 2) -> 1"#]],
    );
    check(
        &panic_of(|| drop(twice)),
        &expect![[r#"
        MockShop.price.with(2): expected 2 calls after HERE, but the guard dropped after 1

        matching calls:
            [1] MockShop.price(id: 2) -> 1 at HERE

        nearest misses:
            [2] MockShop.price(id: 1) -> (panicked) at HERE
                id: expected 2, got 1
            [0] MockShop.price(id: 1) -> 1 at HERE
                id: expected 2, got 1"#]],
    );
}

#[test]
fn other_calls_and_unused_stubs() {
    let shop = MockShop::new();
    shop.price.with(1).returns(1);
    shop.place("ada", &order("tea", 1));
    check(
        &panic_of(|| mocky::assert_no_other_calls(&shop)),
        &expect![[r#"
        expected no other calls, but no assertion covers 1 call

        not covered:
            MockShop.place(customer: "ada", order: Order { item: "tea", count: 1 })"#]],
    );
    check(
        &panic_of(|| mocky::assert_stubs_used(&shop)),
        &expect![[r#"
        expected every stub to be used, but 1 stub answered no call

        remove these, or check why they did not apply:
            HERE: MockShop.price.with(1).returns(..)"#]],
    );
}

#[test]
fn a_timeout_and_a_failure_raised_again() {
    let shop = MockShop::new();
    check(
        &panic_of(|| shop.price.wait_for(1, Duration::ZERO)),
        &expect!["MockShop.price: waited 0ns for 1 call, but only 0 began"],
    );
    panic_of(|| shop.price(1));
    check(
        &panic_of(|| drop(shop)),
        &expect![[r#"
        1 call failed earlier, and the panic was caught or happened on another thread (if the test means that, call `mocky::take_failures`):

        MockShop.price(id: 1) has no answer
            called at HERE

        to answer it, add:
            shop.price.returns(/* u32 */);"#]],
    );
}

#[test]
fn guards_that_are_missing_or_unused() {
    check(
        &panic_of(|| _ = MockDatabase::version()),
        &expect![[r#"
        MockDatabase::version() has no answer, because no class guard is alive on this thread
            called at HERE

        bind a guard that outlives the call; from another thread, enter the test's `mocky::Scope` or use `#[mocky::isolated]`:
            let class = mocky::class::<MockDatabase>(); class.version.returns(/* u8 */);"#]],
    );
    check(
        &panic_of(|| _ = mocky::class::<MockDatabase>().version.returns(1)),
        &expect![
            "the class of MockDatabase installed at HERE was stubbed, then dropped with no call and no query. Bind the guard with `let` so that it outlives the code under test; if that code runs on another thread, use `mocky::Scope` or `#[mocky::isolated]`; if no call is fine, use `mocky::lenient`"
        ],
    );
}

#[test]
fn through_dyn_the_message_names_the_caller() {
    #[inline(never)]
    fn code_under_test(shop: &dyn Shop) -> u32 {
        std::hint::black_box(shop).price(1) + 1
    }
    let shop = MockShop::new();
    let message = failure_of(&shop, || code_under_test(&shop));
    assert!(message.lines().nth(1).unwrap().contains("code_under_test"), "{message}");
}

#[test]
fn a_method_passed_as_a_function_names_the_caller_too() {
    #[inline(never)]
    fn code_under_test() -> u8 {
        std::hint::black_box(None).unwrap_or_else(MockDatabase::version) + 1
    }
    let message = panic_of(code_under_test);
    assert!(message.lines().nth(1).unwrap().contains("code_under_test"), "{message}");
}

#[test]
#[mocky::isolated]
fn the_panic_is_located_at_the_call_or_assertion() {
    let places = Arc::new(Mutex::new(Vec::new()));
    let noted = Arc::clone(&places);
    std::panic::set_hook(Box::new(move |panic| {
        noted.lock().unwrap().extend(panic.location().map(|at| (at.file().to_owned(), at.line())))
    }));
    let (shop, database, first) = (MockShop::new(), MockDatabase::new(), line!() + 1);
    failure_of(&shop, || shop.price(1));
    failure_of(&database, || database.find(&query(1)));
    panic_of(|| shop.price.assert_never());
    panic_of(|| mocky::assert_order!(shop.stock));
    panic_of(|| mocky::assert_no_other_calls(&shop));
    panic_of(|| shop.stock.first());
    panic_of(|| shop.price.first().returned());
    drop(std::panic::take_hook());
    assert_eq!(*places.lock().unwrap(), Vec::from_iter((first..first + 7).map(|line| (file!().to_owned(), line))));
}

#[derive(Clone, PartialEq)]
struct Coloured(usize);

impl fmt::Debug for Coloured {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (0..self.0).try_for_each(|line| writeln!(f, "\u{1b}[31m{line} é\u{1b}[0m"))
    }
}

#[test]
fn a_message_is_small_and_plain_whatever_it_shows() {
    let send = function!(fn(text: &str, value: &Coloured) -> u8);
    let text = "x".repeat(100_000);
    for size in 0..60 {
        send.with(format!("{text}{size}"), Coloured(size * 100)).returns(1);
    }
    let mut messages = Vec::from_iter((0..5).map(|_| panic_of(|| send.as_fn()(&text, &Coloured(50_000)))));
    messages.push(panic_of(|| mocky::verify(&send)));
    mocky::take_failures(&send);
    messages
        .extend([panic_of(|| send.with("y", Coloured(9)).assert_once()), panic_of(|| mocky::assert_stubs_used(&send))]);
    assert!(messages[0].contains("to answer it, add"));
    assert!(messages.iter().all(|message| message.len() < 16_000 && !message.contains('\u{1b}')));
}
