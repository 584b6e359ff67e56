#[mocky::mocky]
trait Store {
    fn put(&self, value: u8);
}

fn main() {
    let store = MockStore::new();
    store.put.when(|value| *value > 1).assert_once();
}
