#[mocky::mocky]
trait Store {
    #[mocky(returns = u8)]
    fn get(&self) -> u8;
}

fn main() {}
