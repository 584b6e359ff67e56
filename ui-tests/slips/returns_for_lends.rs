#[mocky::mocky]
trait Store {
    fn name(&self) -> &str;
}

fn main() {
    let store = MockStore::new();
    store.name.returns(String::from("ada"));
}
