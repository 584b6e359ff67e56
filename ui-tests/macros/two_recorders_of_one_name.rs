mocky::mock! {
    struct MockValue;
    impl From<u8> for MockValue {
        fn from(byte: u8) -> Self;
    }
    impl From<char> for MockValue {
        fn from(letter: char) -> Self;
    }
}

fn main() {}
