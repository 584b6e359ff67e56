//! A message points at what differs, and what a test prints for a snapshot is whole.

use std::collections::{HashMap, HashSet};

use expect_test::expect;
use mocky::function;

use crate::support::*;

#[test]
fn the_alternate_form_prints_long_values_whole() {
    let echo = function!(fn(text: &str) -> String);
    echo.answers(|text| format!("{text} and back"));
    let long = "x".repeat(100_000) + " there";
    echo.as_fn()(&long);

    let line = format!("function(text: \"{long}\") -> \"{long} and back\"");
    assert!(format!("{:#}", mocky::explain(&echo)) == format!("1. {line}\n"));
    assert!(format!("{:#?}", mocky::explain(&echo)) == format!("1. {line}\n"));
    assert!(format!("{:#?}", echo.first()) == line);
    assert!(format!("{:#?}", echo.first().text) == format!("{long:?}"));
    assert!(mocky::explain(&echo).to_string().len() < 400);
    assert!(panic_of(|| echo.assert_never()).len() < 1000);
}

#[derive(Clone, Debug, PartialEq)]
struct Booking {
    notes: HashMap<(u8, u8), Vec<u8>>,
    floors: Option<HashSet<u8>>,
    room: u8,
}

#[test]
fn a_diff_marks_only_the_entries_of_maps_and_sets_that_differ() {
    let booking = |room, floors: std::ops::Range<u8>| Booking {
        notes: (0..12).map(|key| ((key, 0), vec![2, 1])).collect(),
        floors: Some(floors.collect()),
        room,
    };
    let book = function!(fn(booking: Booking));
    book.as_fn()(booking(1, 0..12));
    let message = panic_of(|| book.with(booking(2, 1..12)).assert_once());
    let words = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    let marked: Vec<_> = message.lines().map(words).filter(|line| line.starts_with(['-', '+'])).collect();
    assert_eq!(marked, ["+ 0,", "- room: 2,", "+ room: 1,"], "{message}");
}

#[test]
fn an_assertion_that_finds_no_call_mentions_one_on_another_mock_of_its_type() {
    let [asked, used] = [(); 2].map(|()| MockShop::new());
    mocky::named(&used, "branch");
    used.price.returns(5);
    _ = [used.price(6), used.price(7)];
    check(
        &panic_of(|| asked.price.with(7).assert_once()),
        &expect![[r#"
        MockShop.price.with(7): expected 1 call, but found 0

        matching calls on another MockShop:
            [1] branch.price(id: 7) -> 5 at HERE"#]],
    );
    assert!(!panic_of(|| asked.price.with(8).assert_once()).contains("another"));
}

#[test]
fn the_caller_of_a_failed_call_through_dyn_is_the_user_s_function() {
    #[inline(never)]
    fn checkout(shop: &dyn Shop) -> u32 {
        std::hint::black_box(shop.price(1))
    }

    let shop = MockShop::new();
    let message = failure_of(&shop, || checkout(&shop));
    assert!(message.lines().nth(1).is_some_and(|line| line.contains("checkout")), "{message}");
}

#[test]
fn a_refused_chain_says_what_to_write() {
    let shop = MockShop::new();
    shop.price.returns(1);
    shop.price(1);
    let messages = [
        panic_of(|| shop.price.nth(0).with(1)),
        panic_of(|| shop.price.with(1).with(2)),
        panic_of(|| _ = shop.price.nth(3).returns_once(1).returns_once(2)),
        panic_of(|| _ = shop.price.when(|id| *id == 1).nth(1).returns(2)),
    ];
    check(
        &messages.join("\n"),
        &expect![[r#"
        MockShop.price.nth(0) has picked its call, so `with`, `when` and `on` cannot follow it: write `with(..).nth(i)` to count only the calls that match, or read `call(i)` to check the arguments of one call
        MockShop.price.with(1).with(2) matches no call, because a call would have to pass both: write a statement for each, or `with(any_of([a, b]))` for either value
        MockShop.price.nth(3) is one call, which has its answer already: write another `nth` for the next, or `returns_each([a, b])`
        MockShop.price.when(..).nth(1) counts from the start of the log, and cannot tell whether 1 call before it matched: write it before the first call, call `clear_calls()` to count from here, or use `next`"#]],
    );
}
