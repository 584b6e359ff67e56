#[mocky::mocky(nmae = Fake)]
trait Store {
    fn get(&self) -> u8;
}

fn main() {
    MockStore::new().get.returns(1);
}
