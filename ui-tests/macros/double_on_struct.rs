#[mocky::double]
struct Store;

fn main() {
    let _ = Store;
}
