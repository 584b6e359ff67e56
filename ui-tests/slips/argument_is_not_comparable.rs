#[derive(Clone, Debug)]
struct Key;

#[mocky::mocky]
trait Store {
    fn put(&self, key: Key, cursor: Option<&str>);
}

fn main() {
    let store = MockStore::new();
    store.put.with(Key, None).assert_never();
    store.put.with(mocky::matchers::any(), Some(1)).assert_never();
    store.put.with(mocky::matchers::contains("a"), None).assert_never();
    assert_eq!(store.put.last().cursor, Some(1));
}
