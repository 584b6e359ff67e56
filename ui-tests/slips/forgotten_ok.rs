#[mocky::mocky]
trait Store {
    fn get(&self) -> Result<u8, String>;
}

fn main() {
    let store = MockStore::new();
    store.get.returns(1);
    store.get.answers(|| 1);
}
