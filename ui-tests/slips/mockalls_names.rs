#[mocky::mocky]
trait Store {
    fn get(&self, key: u8) -> u8;
}

fn main() {
    let store = MockStore::new();
    store.expect_get();
    store.get.returning(|key| key);
    store.get.withf(|key| *key > 1);
    store.get.once();
}
