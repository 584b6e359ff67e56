use std::fmt::Display;
use std::path::Path;

use mockall::{automock, concretize, predicate::eq};

trait Key: Send + 'static {}
impl Key for u8 {}

#[automock]
trait Registry {
    fn put<T: 'static>(&self, value: T) -> u8;
    fn find<K: Key>(&self) -> Option<K>;
    fn each<F: Fn(u8) -> u8 + 'static>(&self, visit: F) -> u8;
    #[concretize]
    fn open<P: AsRef<Path>, D: Display>(&self, path: P, mode: D) -> u8;
}

#[test]
fn instantiations_are_told_apart() {
    let mut registry = MockRegistry::new();
    registry.expect_put::<u8>().with(eq(1)).once().return_const(1);
    registry
        .expect_put()
        .withf(|text: &String| text == "a")
        .return_const(2);
    registry.expect_find().returning(|| Some(3u8));
    assert_eq!((registry.put(1u8), registry.put("a".to_owned()), registry.find::<u8>()), (1, 2, Some(3)));
}

#[derive(Debug, PartialEq)]
enum Event {
    Opened(u8),
}

#[test]
fn with_gives_the_type_argument() {
    let (mut registry, pair) = (MockRegistry::new(), (1u8, 2u8));
    registry.expect_put().with(eq(1u16)).return_const(1);
    registry.expect_put().with(eq(Event::Opened(2))).return_const(2);
    registry.expect_put().with(eq(pair)).return_const(3);
    assert_eq!([registry.put(1u16), registry.put(Event::Opened(2)), registry.put((1u8, 2u8))], [1, 2, 3]);
}

#[test]
#[should_panic]
fn another_instantiation_fails() {
    let mut registry = MockRegistry::new();
    registry.expect_put::<u8>().return_const(1);
    registry.put(1u16);
}

#[test]
fn arguments_are_seen_through_their_bounds() {
    let mut registry = MockRegistry::new();
    registry.expect_each().returning(|visit| visit(2));
    registry
        .expect_open()
        .withf(|path, mode| path.as_ref() == Path::new("a") && mode.to_string() == "7")
        .returning(|path, _| path.as_ref().components().count() as u8);
    assert_eq!((registry.each(|value| value + 1), registry.open("a", 7)), (3, 1));
}
