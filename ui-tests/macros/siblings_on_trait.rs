#[mocky::mocky(siblings)]
trait Client {
    fn get(&self);
}

fn main() {}
