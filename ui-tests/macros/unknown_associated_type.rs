#[mocky::mocky(types(Valeu = u8))]
trait Store {
    type Value;
}

fn main() {}
