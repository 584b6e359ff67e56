#[mocky::spy]
trait Store {}

fn main() {}
