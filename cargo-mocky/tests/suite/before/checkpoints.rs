use std::sync::{Arc, Mutex};

use crate::store::{MockStore, Store};

#[test]
fn a_checkpoint_starts_afresh() {
    let mut store = MockStore::new();
    store.expect_get().return_const(1u32);
    assert_eq!(store.get(0), 1);
    store.checkpoint();
    store.expect_get().return_const(2u32);
    assert_eq!(store.get(0), 2);
}

#[test]
#[should_panic]
fn a_checkpoint_checks() {
    let mut store = MockStore::new();
    store.expect_get().once().return_const(1u32);
    store.checkpoint();
    std::mem::forget(store);
}

#[test]
#[should_panic]
fn a_checkpoint_reaches_through_a_lock() {
    let store = Arc::new(Mutex::new(MockStore::new()));
    store.lock().unwrap().expect_flush().return_const(true);
    store.lock().unwrap().checkpoint();
    store.lock().unwrap().flush();
}

#[test]
#[should_panic]
fn a_checkpoint_may_be_called_by_its_path() {
    let mut store = MockStore::new();
    store.expect_flush().return_const(true);
    MockStore::checkpoint(&mut store);
    store.flush();
}
