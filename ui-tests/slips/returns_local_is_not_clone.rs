#[mocky::mocky]
trait Store {
    fn open(&self) -> std::io::Result<u8>;
}

fn main() {
    let store = MockStore::new();
    store.open.returns_local(Ok(1));
}
