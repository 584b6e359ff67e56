trait Total {
    fn total(&self);
}

#[mocky::mocky]
impl Total for [u8] {
    fn total(&self) {}
}

fn main() {
    [1].total();
}
