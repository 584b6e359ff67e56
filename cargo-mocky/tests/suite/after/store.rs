//! A mock and a builder that the other files use.
use mocky::{Sequence, mocky};

#[mocky(strict)]
pub trait Store {
    fn get(&self, key: u32) -> u32;
    fn put(&mut self, key: u32, text: &str);
    fn flush(&self) -> bool {
        true
    }
}

pub fn reads(store: &mut MockStore, order: &mut Sequence, key: u32) {
    store.get.with(key).times(1).in_sequence(order).returns(key + 1);
}

#[derive(Default)]
pub struct Builder {
    store: MockStore,
}

impl Builder {
    pub fn expect_get(self, value: u32) -> Self {
        self.store.get.times(..).returns(value);
        self
    }

    pub fn expect_flush(self) -> Self {
        self.store.flush.times(1).returns(true);
        self
    }

    pub fn build(self) -> MockStore {
        self.store
    }
}
