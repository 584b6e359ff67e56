struct Store;

#[mocky::mocky(extends(Named))]
impl Store {
    fn get(&self) {}
}

fn main() {
    Store.get();
}
