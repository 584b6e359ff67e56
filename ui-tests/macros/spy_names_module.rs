#[mocky::spy(name = Spies)]
mod tools {}

fn main() {}
