mocky::mock! {
    struct MockSocket;
    fn connect() {}
}

fn main() {}
