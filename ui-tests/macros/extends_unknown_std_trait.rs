#[mocky::mocky(extends(std::ops::Deref))]
trait Guard: std::ops::Deref {}

fn main() {}
