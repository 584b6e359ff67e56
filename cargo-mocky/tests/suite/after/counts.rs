use std::sync::Arc;

use mocky::matchers::any;
use mocky::{Sequence, mocky};

use crate::store::{Builder, MockStore, Store, reads};

#[test]
fn the_oldest_expectation_wins() {
    let store = MockStore::new();
    store.get.times(..).returns(1);
    store.get.with(5).times(..).returns(2);
    assert_eq!(store.get(5), 1);
    assert_eq!(Builder::default().expect_get(3).expect_get(4).build().get(0), 3);
}

#[test]
fn a_full_expectation_is_passed_over() {
    let store = MockStore::new();
    for value in 1..3u32 {
        store.get.times(1).returns(value.into());
    }
    store.get.times(1..=2).returns(9u32);
    assert_eq!([0; 4].map(|key| store.get(key)), [1, 2, 9, 9]);
}

#[test]
fn a_closure_adds_expectations() {
    let (store, mut added) = (MockStore::new(), 0);
    let add = |value: u32| {
        store.get.times(..).returns(value);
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
        .get // the only read
        .with(4)
        // Not more.
        .times(2)
        // doubled
        .answers(|key| key * 2);
    store.put.with(any(), text).times(1); // kept
    store.put(store.get(4) + store.get(4), "a");
}

#[test]
#[should_panic(expected = "expects 1 call, but had")]
fn too_few_calls_fail() {
    let _store = Builder::default().expect_flush().build();
}

#[test]
#[should_panic(expected = "is one call too many")]
fn too_many_calls_fail() {
    let store = Builder::default().expect_flush().build();
    store.flush();
    store.flush();
}

#[test]
#[should_panic(expected = "MockStore.put(key: 1, text: \"a\") has no answer")]
fn an_unexpected_unit_call_fails() {
    MockStore::new().put(1, "a");
}

#[test]
#[should_panic(expected = "has no answer")]
fn a_provided_body_does_not_run() {
    MockStore::new().flush();
}

#[test]
#[should_panic]
fn never_forbids() {
    let mut store = MockStore::new();
    store.put.with(1, any()).times(0);
    store.put.with(2, any()).returns(());
    store.put(1, "a");
}

#[test]
fn never_yields_to_a_later_expectation() {
    let mut store = MockStore::new();
    store.put.times(0);
    store.put.with(1, any()).times(1);
    store.put(1, "a");
}

#[test]
#[should_panic(expected = "has no answer")]
fn a_single_answer_is_not_passed_over() {
    let store = MockStore::new();
    store.get.times(..).returns_once(1);
    store.get.times(..).returns_once(2);
    store.get(0);
    store.get(0);
}

fn read_in_order(first: u32, second: u32) {
    let (mut near, far) = (MockStore::new(), MockStore::new());
    let mut order = Sequence::new();
    reads(&mut near, &mut order, 1);
    far.get.with(2).times(1).in_sequence(&order).returns(0u32);
    for key in [first, second] {
        if key == 1 { near.get(key) } else { far.get(key) };
    }
}

#[test]
fn a_sequence_spans_mocks_and_helpers() {
    read_in_order(1, 2);
}

#[test]
#[should_panic(expected = "for its sequence")]
fn a_step_out_of_turn_fails() {
    read_in_order(2, 1);
}

#[mocky(strict)]
trait Bus {
    fn subscribe(&self, listener: Listener);
    fn close(&self);
}

#[derive(Clone)]
struct Listener(#[allow(dead_code)] Arc<dyn Bus + Send + Sync>);

#[test]
#[should_panic]
fn an_argument_that_holds_the_mock_does_not_keep_it_from_its_check() {
    let bus = MockBus::new();
    bus.subscribe.record_values(false).times(1);
    bus.close.times(1);
    let bus = Arc::new(bus);
    bus.subscribe(Listener(bus.clone()));
    if false {
        bus.close();
    }
}
