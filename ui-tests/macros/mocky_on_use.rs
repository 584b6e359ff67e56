#[mocky::mocky]
use std::fs::File;

fn main() {
    let _: Option<File> = None;
}
