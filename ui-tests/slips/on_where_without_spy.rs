#[mocky::mocky]
trait Store {
    fn get(&self) -> u8;
}

fn main() {
    let store = MockStore::new();
    store.get.on_where(|_: &MockStore| true).returns(1);
}
