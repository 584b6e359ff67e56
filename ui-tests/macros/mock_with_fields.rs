mocky::mock! {
    struct MockSocket { port: u16 }
}

fn main() {
    MockSocket::new();
}
