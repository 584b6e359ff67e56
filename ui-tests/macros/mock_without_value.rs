mocky::mock! {
    struct MockSocket;
    impl MockSocket {
        const PORT: u16;
    }
}

fn main() {}
