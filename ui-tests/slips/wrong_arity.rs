#[mocky::mocky]
trait Store {
    fn put(&self, key: &str, value: u8);
}

fn main() {
    let store = MockStore::new();
    store.put.with("key").assert_never();
    store.put.answers(|_key| {});
}
