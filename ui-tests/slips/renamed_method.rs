#[mocky::mocky]
trait Store {
    fn fetch_user(&self) -> u8;
}

fn main() {
    let store = MockStore::new();
    store.fetch_users.returns(1);
}
