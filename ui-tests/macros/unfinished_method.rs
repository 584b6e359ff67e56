#[mocky::mocky]
trait Store {
    fn get(&self) -> u8;
    fn put(&self, value: );
}

fn main() {
    MockStore::new().get.returns(1);
}
