struct Store;

#[mocky::mocky(consts(LIMIT = 1))]
impl Store {
    const LIMIT: u8 = 2;
}

fn main() {
    let _ = Store::LIMIT;
}
