mocky::mock! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct MockLamp;
}

fn main() {}
