#[mocky::mocky]
trait Store {
    fn get(&self) -> Option<u8>;
}

fn main() {
    let store = MockStore::new();
    store.get.returns_ok(1);
}
