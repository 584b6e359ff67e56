#[mocky::mocky]
trait Store {
    type Future;
    #[mocky(awaited)]
    fn get(&self) -> Self::Future;
}

fn main() {}
