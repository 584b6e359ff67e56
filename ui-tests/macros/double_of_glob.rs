#[mocky::double]
use std::fs::*;

fn main() {
    let _: Option<File> = None;
}
