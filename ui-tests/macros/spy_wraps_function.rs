#[mocky::spy(wraps = std::fs)]
fn read() {}

fn main() {
    read();
}
