#[mocky::mocky]
trait Store {
    fn put(&self, value: u8);
}

fn main() {
    let store = MockStore::new();
    store.put.with("one").assert_never();
}
