#[mocky::mocky]
trait Keyed<K> {
    fn get(&self, key: K);
}

#[mocky::mocky(extends(Keyed))]
trait Store: Keyed<u8> + Keyed<char> {}

fn main() {}
