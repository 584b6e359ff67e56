#[mocky::mocky(name = a::B, strict = 1, siblings = true, crate, extendable, extendable)]
trait Store {
    fn get(&self) -> u8;
}

fn main() {
    MockStore::new().get.returns(1);
}
