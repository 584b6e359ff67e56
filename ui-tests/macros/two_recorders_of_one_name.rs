mocky::mock! {
    struct MockValue;
    impl MockValue {
        fn byte(&self) -> u8;
        #[mocky(name = byte)]
        fn letter(&self) -> char;
    }
}

fn main() {}
