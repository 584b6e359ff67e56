#[mocky::mocky(type Item = u8;)]
trait Store {
    type Item;
}

fn main() {}
