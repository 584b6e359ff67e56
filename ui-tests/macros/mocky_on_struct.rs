#[mocky::mocky]
struct Store;

fn main() {
    let _still_there = Store;
}
