use mocky::{Sequence as Order, matchers::any};
use {crate::store::MockStore, crate::store::Store};

mod inner {
    use super::*;

    #[test]
    fn a_child_uses_its_parents_imports() {
        let (mut store, order) = (MockStore::new(), Order::new());
        store.put.with(any(), "a").times(1).in_sequence(&order);
        store.put(1, "a");
    }
}

fn not(value: u32) -> u32 {
    !value
}

#[test]
fn a_name_that_is_taken_is_written_in_full() {
    let store = MockStore::new();
    store.get.with(mocky::matchers::not(0)).times(..).returns(1u32);
    assert_eq!(store.get(not(0)), 1);
}
