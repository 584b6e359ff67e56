#[mocky::double]
use std::fs::read;

fn main() {
    let _ = read("a");
}
