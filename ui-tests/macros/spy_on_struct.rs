#[mocky::spy]
struct Store;

fn main() {
    let _ = Store;
}
