#![deny(unused_must_use)]

#[mocky::spy]
fn now() {}

#[mocky::mocky]
trait Store {
    fn put(&self, value: u8);
}

fn main() {
    let store = MockStore::new();
    store.put.with(1);
    store.put.count();
    store.put.expect_times(1);
    store.put.hold();
    mocky::class::<MockStore>();
    mocky::Scope::current().enter();
    spy_now();
    now();
}
