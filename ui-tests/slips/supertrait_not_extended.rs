#[mocky::mocky]
trait Read {
    fn get(&self) -> u8;
}

#[mocky::mocky]
trait Store: Read {}

fn main() {}
