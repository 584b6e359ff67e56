#[mocky::mocky]
trait Store {
    fn get(&self) -> std::rc::Rc<u8>;
}

fn main() {
    let store = MockStore::new();
    store.get.returns(1.into());
}
