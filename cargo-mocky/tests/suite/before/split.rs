//! Expectations that are built up in variables and branches.
use mockall::predicate::eq;

use crate::store::{MockStore, Store};

#[test]
fn straight_statements_join() {
    let mut store = MockStore::new();
    let read = store.expect_get();
    read.returning(|key| key + 1);
    let read = read.with(eq(1));
    read.times(2);
    assert_eq!(store.get(1) + store.get(1), 4);
}

#[test]
fn a_step_stays_with_its_variables() {
    let mut store = MockStore::new();
    let key = 1;
    let read = store.expect_get().with(eq(key));
    let key = 2;
    read.once().returning(move |_| key);
    assert_eq!(store.get(1), 2);
}

fn optional(key: Option<u32>, count: Option<usize>) -> MockStore {
    let mut store = MockStore::new();
    let mut read = store.expect_get().return_const(5u32);
    if let Some(key) = key {
        read = read.with(eq(key));
    }
    if let Some(count) = count {
        read.times(count);
    }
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
    let mut store = MockStore::new();
    let read = store.expect_get().once();
    match is_doubled {
        true => read.returning(|key| key * 2),
        false => read.return_const(0u32),
    };
    store
}

fn allowed(is_allowed: bool) -> MockStore {
    let mut store = MockStore::new();
    let read = store.expect_get().with(eq(3));
    if is_allowed {
        read.once().return_const(1u32);
    } else {
        read.never();
    }
    store
}

fn opened_in_branches(is_twice: bool) -> MockStore {
    let mut store = MockStore::new();
    let read = if is_twice { store.expect_get().times(2) } else { store.expect_get() };
    read.return_const(8u32);
    match is_twice {
        true => store.expect_flush().never(),
        false => store.expect_flush().return_const(false),
    };
    store
}

fn with_default_answer(value: Option<u32>) -> MockStore {
    let mut store = MockStore::new();
    let read = store.expect_get();
    read.return_const(1u32);
    if let Some(value) = value {
        read.return_const(value);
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
