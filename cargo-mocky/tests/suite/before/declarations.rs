use std::fmt;

use mockall::*;

#[automock(type Item = u8; type Error = String;)]
trait Source {
    type Item;
    type Error;
    fn read(&mut self) -> Result<Self::Item, Self::Error>;
}

trait Sink<T> {
    fn write(&self, value: T) -> bool;
}

mock! {
    /// A pipe.
    pub Pipe<T: Send + 'static> where T: Sync {
        // How much it holds.
        fn size(&self) -> usize;
    }

    impl<T: Send + Sync + 'static> Sink<T> for Pipe<T> {
        fn write(&self, value: T) -> bool {
            unreachable!("mockall ignores a body")
        }
    }
}

mock! {
    Token {}

    impl Clone for Token {
        fn clone(&self) -> Self;
    }
}

impl fmt::Debug for MockToken {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a token")
    }
}

struct Unique;

#[test]
fn associated_types_are_fixed() {
    let mut source = MockSource::new();
    source.expect_read().returning(|| Ok(1));
    assert_eq!(source.read(), Ok(1));
}

#[test]
fn a_generic_mock_takes_any_type() {
    let mut pipe = MockPipe::<Unique>::new();
    pipe.expect_size().return_const(1usize);
    pipe.expect_write().once().return_const(true);
    assert!(pipe.write(Unique) && pipe.size() == 1);
}

#[test]
fn standard_traits_keep_their_meaning() {
    let mut token = MockToken::new();
    token.expect_clone().once().returning(MockToken::new);
    assert_eq!(format!("{:?}", token.clone()), "a token");
}
