#[mocky::spy]
unsafe extern "C" fn log(_level: u8, _: ...) {}

fn main() {}
