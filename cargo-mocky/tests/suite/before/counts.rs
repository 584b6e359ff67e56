use std::sync::Arc;

use mockall::predicate::*;
use mockall::{Sequence, automock};

use crate::store::{Builder, MockStore, Store, reads};

#[test]
fn the_oldest_expectation_wins() {
    let mut store = MockStore::new();
    store.expect_get().returning(|_| 1);
    store.expect_get().with(eq(5)).returning(|_| 2);
    assert_eq!(store.get(5), 1);
    assert_eq!(Builder::default().expect_get(3).expect_get(4).build().get(0), 3);
}

#[test]
fn a_full_expectation_is_passed_over() {
    let mut store = MockStore::new();
    for value in 1..3u32 {
        store.expect_get().times(1).return_const(value);
    }
    store.expect_get().times(1..=2).return_const(9u32);
    assert_eq!([0; 4].map(|key| store.get(key)), [1, 2, 9, 9]);
}

#[test]
fn a_closure_adds_expectations() {
    let (mut store, mut added) = (MockStore::new(), 0);
    let mut add = |value: u32| {
        store.expect_get().return_const(value);
    };
    let mut add_twice = |value| {
        added += 2;
        add(value);
        add(value + 1);
    };
    add_twice(1);
    assert_eq!((store.get(0), added), (1, 2));
}

#[test]
fn steps_come_in_any_order() {
    let (mut store, text) = (MockStore::new(), String::from("a"));
    store
        .expect_get() // the only read
        .returning(|key| key * 2) // doubled
        // Not more.
        .times(5)
        .times(2)
        .with(eq(4));
    store.expect_put().once().with(always(), eq(text)).return_const(()); // kept
    store.put(store.get(4) + store.get(4), "a");
}

#[test]
#[should_panic(expected = "fewer than expected 1")]
fn too_few_calls_fail() {
    let _store = Builder::default().expect_flush().build();
}

#[test]
#[should_panic(expected = "more than the expected 1")]
fn too_many_calls_fail() {
    let store = Builder::default().expect_flush().build();
    store.flush();
    store.flush();
}

#[test]
#[should_panic(expected = "MockStore::put(1, \"a\"): No matching expectation found")]
fn an_unexpected_unit_call_fails() {
    MockStore::new().put(1, "a");
}

#[test]
#[should_panic(expected = "No matching expectation")]
fn a_provided_body_does_not_run() {
    MockStore::new().flush();
}

#[test]
#[should_panic]
fn never_forbids() {
    let mut store = MockStore::new();
    store.expect_put().with(eq(1), always()).never();
    store.expect_put().with(eq(2), always()).return_const(());
    store.put(1, "a");
}

#[test]
fn never_yields_to_a_later_expectation() {
    let mut store = MockStore::new();
    store.expect_put().with(eq(1), always()).never();
    store.expect_put().with(eq(1), always()).once().return_const(());
    store.put(1, "a");
}

#[test]
#[should_panic(expected = "called twice, but it returns by move")]
fn a_single_answer_is_not_passed_over() {
    let mut store = MockStore::new();
    store.expect_get().return_once(|_| 1);
    store.expect_get().return_once(|_| 2);
    store.get(0);
    store.get(0);
}

fn read_in_order(first: u32, second: u32) {
    let (mut near, mut far) = (MockStore::new(), MockStore::new());
    let mut order = Sequence::new();
    reads(&mut near, &mut order, 1);
    far.expect_get().times(1).in_sequence(&mut order).with(eq(2)).return_const(0u32);
    for key in [first, second] {
        if key == 1 { near.get(key) } else { far.get(key) };
    }
}

#[test]
fn a_sequence_spans_mocks_and_helpers() {
    read_in_order(1, 2);
}

#[test]
#[should_panic(expected = "Method sequence violation")]
fn a_step_out_of_turn_fails() {
    read_in_order(2, 1);
}

#[automock]
trait Bus {
    fn subscribe(&self, listener: Listener);
    fn close(&self);
}

#[derive(Clone)]
struct Listener(#[allow(dead_code)] Arc<dyn Bus + Send + Sync>);

#[test]
#[should_panic]
fn an_argument_that_holds_the_mock_does_not_keep_it_from_its_check() {
    let mut bus = MockBus::new();
    bus.expect_subscribe().once().return_const(());
    bus.expect_close().once().return_const(());
    let bus = Arc::new(bus);
    bus.subscribe(Listener(bus.clone()));
    if false {
        bus.close();
    }
}
