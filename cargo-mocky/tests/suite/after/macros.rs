use mocky::matchers::any;

use crate::store::{MockStore, Store};

macro_rules! reads {
    ($store:ident, $($key:expr => $value:expr),*) => {
        $( $store.get.with($key).times(1).answers(|_| $value); )*
    };
}

macro_rules! read {
    ($store:expr, $key:expr) => {
        $store.get.with($key)
    };
}

macro_rules! once {
    ($store:ident . $expect:ident => $value:expr) => {
        $store.$expect.times(1).returns($value.into());
    };
}

macro_rules! case {
    ($name:ident, $key:expr) => {
        #[test]
        fn $name() {
            let mut store = MockStore::new();
            let order = mocky::Sequence::new();
            store.put.with($key, mocky::matchers::any()).times(1).in_sequence(&order);
            store.put($key, "");
        }
    };
}

case!(a_whole_test, 4);

#[test]
fn repetitions() {
    let store = MockStore::new();
    reads!(store, 1 => 10, 2 => 20);
    assert_eq!([store.get(2), store.get(1)], [20, 10]);
}

#[test]
fn a_chain_goes_on_from_a_macro() {
    let store = MockStore::new();
    read!(store, 1).times(..).returns(1u32);
    read!(store, any()).times(1).returns(2u32);
    assert_eq!([store.get(1), store.get(5)], [1, 2]);
}

#[test]
#[should_panic]
fn a_macro_is_given_the_method() {
    let store = MockStore::new();
    once!(store.flush => true);
}
