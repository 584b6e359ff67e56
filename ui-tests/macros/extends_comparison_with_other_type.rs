#[mocky::mocky(extends(std::cmp::PartialEq))]
trait Name: PartialEq<str> {}

fn main() {}
