trait Named<N> {}

#[mocky::mocky]
trait Catalogue {
    fn entries(&self) -> impl Iterator<Item = &str> + Named<u8>;
}

fn main() {}
