trait Shape {}

#[mocky::mocky]
trait Store {
    fn shape(&self) -> impl Shape;
}

fn main() {}
