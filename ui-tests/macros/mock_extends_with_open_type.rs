mocky::mock! {
    #[mocky(extends(std::iter::Iterator))]
    struct MockRows;
    impl MockRows {
        fn width(&self) -> usize;
    }
}

fn main() {}
