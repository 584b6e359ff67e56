use mockall::{
    Sequence as Order,
    predicate::{always, eq},
};
use {crate::store::MockStore, mockall::predicate::ne, crate::store::Store};

mod inner {
    use super::*;

    #[test]
    fn a_child_uses_its_parents_imports() {
        let (mut store, mut order) = (MockStore::new(), Order::new());
        store.expect_put().with(always(), eq("a")).once().in_sequence(&mut order).return_const(());
        store.put(1, "a");
    }
}

fn not(value: u32) -> u32 {
    !value
}

#[test]
fn a_name_that_is_taken_is_written_in_full() {
    let mut store = MockStore::new();
    store.expect_get().with(ne(0)).return_const(1u32);
    assert_eq!(store.get(not(0)), 1);
}
