#[mocky::mocky]
trait Store {
    async fn get(&self) -> u8;
}

fn main() {
    let store = MockStore::new();
    store.get.answers(|| async { 1 });
    let _: u8 = store.get();
}
