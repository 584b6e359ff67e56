mocky::mock! {
    impl Clone for MockSocket {}
}

fn main() {}
