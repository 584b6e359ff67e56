//! Many stubs or calls that no index can tell apart, which are compared one by one.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use mocky::matchers::is;

use crate::support::*;

#[derive(Clone, Debug)]
struct Id(u32);

impl PartialEq for Id {
    fn eq(&self, other: &Self) -> bool {
        same(self.0, other.0)
    }
}

#[mocky::spy]
fn same(left: u32, right: u32) -> bool {
    left == right
}

#[mocky::mocky]
trait Store {
    fn load(&self, id: &Id) -> u32;
}

/// Answers each of a hundred ids with its number, and tries the highest first.
fn stub_a_hundred(store: &MockStore) {
    (0..100).for_each(|id| _ = store.load.with(Id(id)).returns(id));
}

/// A store whose search for id 0 runs `meddle` halfway, once calls have been through all its stubs a few times.
fn meddled_with(meddle: fn(&MockStore)) -> MockStore {
    let (store, is_armed) = (MockStore::new(), Arc::new(AtomicBool::new(false)));
    let (own, armed) = (store.clone(), Arc::clone(&is_armed));
    store.load.with(Id(0)).returns(0);
    let meddling = store.load.when(move |_| {
        if armed.swap(false, Ordering::Relaxed) {
            meddle(&own);
        }
        false
    });
    meddling.returns(0);
    (1..100).for_each(|id| _ = store.load.with(Id(id)).returns(id));
    (0..3).for_each(|_| _ = store.load(&Id(0)));
    is_armed.store(true, Ordering::Relaxed);
    store
}

#[test]
fn a_later_stub_is_tried_in_its_place() {
    let store = MockStore::new();
    stub_a_hundred(&store);
    assert!((0..100).all(|id| store.load(&Id(id)) == id));
    store.load.with(Id(3)).returns(30);
    store.load.with(Id(3)).returns_once(300);
    assert_eq!([0, 3, 0, 3].map(|id| store.load(&Id(id))), [0, 300, 0, 30]);
}

#[test]
fn queued_and_counted_stubs_are_used_up_in_any_order() {
    let store = MockStore::new();
    for id in 0..100 {
        store.load.with(Id(id)).returns_once(id);
        store.load.with(Id(id)).next(2).returns(id + 100);
        store.load.with(Id(id + 100)).times(1).returns(id);
    }
    for id in (0..100).rev() {
        assert_eq!([id, id, id, id + 100].map(|id| store.load(&Id(id))), [id, id + 100, id + 100, id]);
    }
    failure_of(&store, || store.load(&Id(50)));
    failure_of(&store, || store.load(&Id(150)));
}

#[test]
fn a_stub_that_a_matcher_resets_is_not_tried() {
    let store = meddled_with(|store| store.load.reset());
    failure_of(&store, || store.load(&Id(0)));
}

#[test]
fn a_stub_that_a_matcher_adds_is_tried() {
    let store = meddled_with(|store| _ = store.load.returns(7));
    assert_eq!(store.load(&Id(500)), 7);
    store.load.reset();
}

#[test]
fn a_reset_drops_stubs_that_many_calls_have_tried() {
    let (store, token) = (MockStore::new(), Arc::new(5));
    let held = Arc::clone(&token);
    store.load.answers(move |_| *held);
    stub_a_hundred(&store);
    assert_eq!([(); 3].map(|()| store.load(&Id(500))), [5; 3]);
    store.load.reset();
    assert_eq!(Arc::strong_count(&token), 1);
}

#[test]
fn a_spy_sees_the_predicates_between_comparisons_and_not_the_comparisons() {
    let (store, same_spy) = (MockStore::new(), spy_same());
    stub_a_hundred(&store);
    store.load.when(|id| same(id.0, 500)).returns(0);
    (100..200).for_each(|id| _ = store.load.with(Id(id)).returns(id));
    assert!((0..100).all(|id| store.load(&Id(id)) == id));
    (0..100).for_each(|id| store.load.with(Id(id)).assert_once());
    same_spy.assert_times(100);
    assert!(same(1, 1));
    same_spy.assert_times(101);
}

#[test]
fn a_spy_sees_calls_again_after_a_matcher_panics() {
    let (store, same_spy) = (MockStore::new(), spy_same());
    store.load.with(is(|_: &Id| panic!("unruly"))).returns(0);
    stub_a_hundred(&store);
    assert_panics("unruly", || store.load(&Id(500)));
    assert_eq!(mocky::take_failures(&store).len(), 1);
    assert!(same(1, 1));
    same_spy.assert_once();
}

#[test]
fn repeated_queries_follow_the_log_as_it_grows_and_is_cleared() {
    let store = MockStore::new();
    store.load.returns(0);
    for offset in [0, 1_000] {
        for round in 1..=3 {
            let later = store.load.with(Id(offset + 7)).next(5);
            (0..150).for_each(|id| _ = store.load(&Id(offset + id)));
            (0..150).for_each(|id| store.load.with(Id(offset + id)).assert_times(round));
            assert_eq!(later.first().index(), (round - 1) * 150 + 7);
        }
        store.load.clear_calls();
        store.load.with(Id(offset)).assert_never();
    }
}
