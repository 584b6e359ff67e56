#[mocky::mocky]
trait Store {
    fn put(&self, value: u8);
}

fn main() {
    let store = MockStore::new();
    let limit = std::rc::Rc::new(1);
    store.put.when(move |value| *value > *limit).times(0);
}
