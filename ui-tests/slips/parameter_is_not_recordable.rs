struct Key;

#[mocky::mocky]
trait Store<K> {
    fn remove(&self, key: K);
}

fn main() {
    MockStore::<Key>::new();
}
