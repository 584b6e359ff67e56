trait Total {
    fn total(&self);
}

#[mocky::spy]
impl Total for Vec<u8> {
    fn total(&self) {}
}

fn main() {
    vec![1].total();
}
