use std::sync::{Arc, Mutex};

use crate::store::{MockStore, Store};

#[test]
fn a_checkpoint_starts_afresh() {
    let store = MockStore::new();
    store.get.times(..).returns(1u32);
    assert_eq!(store.get(0), 1);
    mocky::verify(&store);
    mocky::reset(&store);
    store.get.times(..).returns(2u32);
    assert_eq!(store.get(0), 2);
}

#[test]
#[should_panic]
fn a_checkpoint_checks() {
    let store = MockStore::new();
    store.get.times(1).returns(1u32);
    mocky::verify(&store);
    mocky::reset(&store);
    std::mem::forget(store);
}

#[test]
#[should_panic]
fn a_checkpoint_reaches_through_a_lock() {
    let store = Arc::new(Mutex::new(MockStore::new()));
    store.lock().unwrap().flush.times(..).returns(true);
    { let mock = &*store.lock().unwrap(); mocky::verify(mock); mocky::reset(mock); }
    store.lock().unwrap().flush();
}

#[test]
#[should_panic]
fn a_checkpoint_may_be_called_by_its_path() {
    let store = MockStore::new();
    store.flush.times(..).returns(true);
    mocky::verify(&store);
    mocky::reset(&store);
    store.flush();
}
