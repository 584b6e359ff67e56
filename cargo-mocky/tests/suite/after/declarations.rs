use std::fmt;

use mocky::{mock, mocky};

#[mocky(strict, types(Item = u8, Error = String))]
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
    #[mocky(strict)]
    pub struct MockPipe<T: Send + 'static> where T: Sync;
    impl<T: Send + 'static> MockPipe<T> where T: Sync {
        // How much it holds.
        fn size(&self) -> usize;
    }

    impl<T: Send + Sync + 'static> Sink<T> for MockPipe<T> {
        fn write(&self, value: T) -> bool;
    }
}

mock! {
    #[mocky(strict)]
    struct MockToken;

    impl Clone for MockToken {
        fn clone(&self) -> Self;
    }

    impl fmt::Debug for MockToken {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a token")
        }
    }
}

struct Unique;

#[test]
fn associated_types_are_fixed() {
    let mut source = MockSource::new();
    source.read.returns_ok(1);
    assert_eq!(source.read(), Ok(1));
}

#[test]
fn a_generic_mock_takes_any_type() {
    let pipe = MockPipe::<Unique>::default();
    pipe.size.returns(1usize);
    pipe.write.times(1).returns(true);
    assert!(pipe.write(Unique) && pipe.size() == 1);
}

#[test]
fn standard_traits_keep_their_meaning() {
    let token = MockToken::new();
    token.clone.times(1).answers(MockToken::new);
    assert_eq!(format!("{:?}", token.clone()), "a token");
}
