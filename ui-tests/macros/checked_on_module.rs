#[mocky::checked]
mod tests {}

fn main() {}
