#[mocky::mocky(name = Fake)]
mod shop {
    pub struct Till;
    pub struct Shelf;
    impl Till {}
    impl Shelf {}
}

fn main() {}
