#[mocky::mocky]
trait Store {
    fn get(&self) -> u8;
    fn set(&self);
}

fn main() {
    let store = MockStore::new();
    mocky::property(&store.get, &store.set, 1);
}
