mocky::mock! {
    pub Socket {
        fn port(&self) -> u16;
    }
}

fn main() {}
