use mockall::predicate::{always, eq};

use crate::store::{MockStore, Store};

macro_rules! reads {
    ($store:ident, $($key:expr => $value:expr),*) => {
        $( $store.expect_get().times(1).with(eq($key)).returning(|_| $value); )*
    };
}

macro_rules! read {
    ($store:expr, $key:expr) => {
        $store.expect_get().with($key)
    };
}

macro_rules! once {
    ($store:ident . $expect:ident => $value:expr) => {
        $store.$expect().once().return_const($value);
    };
}

macro_rules! case {
    ($name:ident, $key:expr) => {
        #[test]
        fn $name() {
            let mut store = MockStore::new();
            let mut order = mockall::Sequence::new();
            store.expect_put().with(eq($key), always()).once().in_sequence(&mut order).return_const(());
            store.put($key, "");
        }
    };
}

case!(a_whole_test, 4);

#[test]
fn repetitions() {
    let mut store = MockStore::new();
    reads!(store, 1 => 10, 2 => 20);
    assert_eq!([store.get(2), store.get(1)], [20, 10]);
}

#[test]
fn a_chain_goes_on_from_a_macro() {
    let mut store = MockStore::new();
    read!(store, eq(1)).return_const(1u32);
    read!(store, always()).once().return_const(2u32);
    assert_eq!([store.get(1), store.get(5)], [1, 2]);
}

#[test]
#[should_panic]
fn a_macro_is_given_the_method() {
    let mut store = MockStore::new();
    once!(store.expect_flush => true);
}
