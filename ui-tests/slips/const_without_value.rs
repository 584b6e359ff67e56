#[mocky::mocky]
trait Store {
    const LIMIT: usize;
}

fn main() {
    let _buffer = [0; MockStore::LIMIT];
}
