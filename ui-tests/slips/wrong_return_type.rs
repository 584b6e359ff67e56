#[mocky::mocky]
trait Store {
    fn get(&self) -> u8;
}

fn main() {
    let store = MockStore::new();
    store.get.returns("one");
    store.get.answers(|| "one");
}
