//! Expectations that are built up in variables and branches.

use crate::store::{MockStore, Store};

#[test]
fn straight_statements_join() {
    let store = MockStore::new();
    store.get.with(1).times(2).answers(|key| key + 1);
    assert_eq!(store.get(1) + store.get(1), 4);
}

#[test]
fn a_step_stays_with_its_variables() {
    let store = MockStore::new();
    let key = 1;
    let read = store.get.with(key);
    let key = 2;
    let read = read.times(1);
    read.returns(key);
    assert_eq!(store.get(1), 2);
}

fn optional(key: Option<u32>, count: Option<usize>) -> MockStore {
    let store = MockStore::new();
    let mut read = store.get.when(|_| true);
    let mut read_times = mocky::Times::from(..);
    if let Some(key) = key {
        read = read.with(key);
    }
    if let Some(count) = count {
        read_times = mocky::Times::from(count);
    }
    let read = read.times(read_times);
    read.returns(5u32);
    store
}

#[test]
fn optional_steps() {
    assert_eq!([optional(None, None).get(1), optional(Some(2), Some(1)).get(2)], [5, 5]);
}

#[test]
#[should_panic]
fn an_optional_matcher_holds() {
    optional(Some(2), None).get(1);
}

#[test]
#[should_panic]
fn an_optional_count_holds() {
    optional(None, Some(2)).get(1);
}

fn answered(is_doubled: bool) -> MockStore {
    let store = MockStore::new();
    let read = store.get.times(1);
    match is_doubled {
        true => { read.answers(|key| key * 2); },
        false => { read.returns(0u32); },
    };
    store
}

fn allowed(is_allowed: bool) -> MockStore {
    let store = MockStore::new();
    if is_allowed {
        store.get.with(3).times(1).returns(1u32);
    } else {
        store.get.with(3).times(0);
    }
    store
}

fn opened_in_branches(is_twice: bool) -> MockStore {
    let store = MockStore::new();
    if is_twice { store.get.times(2).returns(8u32); } else { store.get.times(..).returns(8u32); };
    match is_twice {
        true => { store.flush.times(0); },
        false => { store.flush.times(..).returns(false); },
    };
    store
}

fn with_default_answer(value: Option<u32>) -> MockStore {
    let store = MockStore::new();
    let read = store.get.times(..);
    read.returns(1u32);
    if let Some(value) = value {
        read.returns(value.into());
    }
    store
}

#[test]
fn branches() {
    assert_eq!([answered(true).get(2), answered(false).get(2), allowed(true).get(3)], [4, 0, 1]);
    assert_eq!(opened_in_branches(false).get(0), 8);
    assert_eq!([with_default_answer(None).get(0), with_default_answer(Some(2)).get(0)], [1, 2]);
}

#[test]
#[should_panic]
fn a_count_before_the_branches_holds() {
    answered(true);
}

#[test]
#[should_panic]
fn a_count_in_a_branch_holds() {
    opened_in_branches(true).get(0);
}
