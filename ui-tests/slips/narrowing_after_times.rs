#[mocky::mocky]
trait Store {
    fn put(&self, value: u8);
}

fn main() {
    let store = MockStore::new();
    store.put.times(1).with(2).returns(());
}
