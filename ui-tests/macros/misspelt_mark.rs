#[mocky::mocky]
trait Store {
    fn put(&self, #[mocky(skp)] value: u8);
}

fn main() {
    MockStore::new().put(1);
}
