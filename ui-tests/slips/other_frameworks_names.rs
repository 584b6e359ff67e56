#[mocky::mocky]
trait Store {
    fn get(&self, key: u8) -> u8;
    fn put(&self, key: u8, value: &str);
}

fn main() {
    let store = MockStore::new();
    store.get.mock_return_value(1);
    store.get.with(1).then_return(2);
    store.get.assert_not_called();
    store.put.called_with(1, "a");
}
