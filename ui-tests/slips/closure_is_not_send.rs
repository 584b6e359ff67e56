#[mocky::mocky]
trait Store {
    fn get(&self) -> u8;
}

fn main() {
    let store = MockStore::new();
    let shared = std::rc::Rc::new(1);
    store.get.answers(move || *shared);
}
