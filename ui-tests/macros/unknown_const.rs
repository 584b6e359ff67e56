#[mocky::mocky(consts(LIMT = 1))]
trait Store {
    const LIMIT: u8;
}

fn main() {}
