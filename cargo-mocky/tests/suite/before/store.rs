//! A mock and a builder that the other files use.
use mockall::{automock, predicate::eq, Sequence};

#[automock]
pub trait Store {
    fn get(&self, key: u32) -> u32;
    fn put(&mut self, key: u32, text: &str);
    fn flush(&self) -> bool {
        true
    }
}

pub fn reads(store: &mut MockStore, order: &mut Sequence, key: u32) {
    store.expect_get().with(eq(key)).times(1).in_sequence(order).return_const(key + 1);
}

#[derive(Default)]
pub struct Builder {
    store: MockStore,
}

impl Builder {
    pub fn expect_get(mut self, value: u32) -> Self {
        self.store.expect_get().returning(move |_| value);
        self
    }

    pub fn expect_flush(mut self) -> Self {
        self.store.expect_flush().once().returning(|| true);
        self
    }

    pub fn build(self) -> MockStore {
        self.store
    }
}
