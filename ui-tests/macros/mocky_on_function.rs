#[mocky::mocky]
fn now() {}

fn main() {
    now();
}
