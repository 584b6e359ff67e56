//! Methods that only look like mockall's.
use crate::store::{Builder, MockStore, Store};

struct Parser(u8);

impl Parser {
    fn expect_get(&mut self) -> &mut Self {
        self.0 += 1;
        self
    }

    fn times(&mut self, factor: u8) {
        self.0 *= factor;
    }

    fn checkpoint(&mut self) {
        self.0 += 1;
    }
}

impl MockStore {
    fn expect_anything(&mut self) {
        self.get.times(..).returns(6u32);
    }
}

fn eq(value: u32) -> u32 {
    value
}

#[test]
fn other_types_keep_their_methods() {
    let mut parser = Parser(0);
    parser.expect_get().times(3);
    parser.expect_get();
    parser.checkpoint();
    assert_eq!(parser.0, 5);
    assert!(Builder::default().expect_flush().build().flush());
}

#[test]
fn a_mock_keeps_its_helpers() {
    let mut store = MockStore::new();
    store.expect_anything();
    assert_eq!(Some(store.get(eq(1))).expect("expect_get() is only text here"), 6);
}

/// `fixtures` has a struct of this name too.
#[derive(Default)]
struct Parts {
    opener: MockHatch,
}

#[mocky::mocky(strict)]
trait Hatch {
    fn open(&self, width: u8) -> impl Future<Output = u8>;
}

#[test]
fn a_field_belongs_to_the_struct_that_is_in_scope() {
    let parts = Parts::default();
    parts.opener.open.answers(|width| width + 1);
    assert_eq!(futures::executor::block_on(parts.opener.open(1)), 2);
}
