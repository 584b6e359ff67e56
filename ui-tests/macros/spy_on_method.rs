struct Store;

impl Store {
    #[mocky::spy]
    fn get(&self) {}
}

fn main() {
    Store.get();
}
