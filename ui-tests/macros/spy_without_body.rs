#[mocky::spy]
mod fs {
    pub fn read();
}

fn main() {}
