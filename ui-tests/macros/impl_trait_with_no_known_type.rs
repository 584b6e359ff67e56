#[mocky::mocky]
trait Store {
    fn key(&self) -> impl std::hash::Hash;
}

fn main() {
    MockStore::new().key.assert_never();
}
