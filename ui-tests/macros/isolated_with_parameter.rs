#[mocky::isolated]
fn case(_input: u8) {}

fn main() {
    case(1);
}
