#[mocky::mocky]
mod store {
    pub trait Store {}
}

fn main() {}
