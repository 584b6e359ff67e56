struct Store;

#[mocky::mocky]
impl !Unpin for Store {}

fn main() {}
