#[mocky::mocky]
trait Store {
    #[mocky]
    fn get(&self);
}

fn main() {}
