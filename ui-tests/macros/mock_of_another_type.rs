mocky::mock! {
    struct MockSocket;
    impl Socket {}
}

fn main() {}
