#[mocky::mocky]
trait Store {
    fn get(&self) -> String;
}

fn main() {
    let store = MockStore::new();
    store.get.lends(String::new());
}
