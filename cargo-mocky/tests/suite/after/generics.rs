use std::fmt::Display;
use std::path::Path;

use mocky::mocky;

trait Key: Send + 'static {}
impl Key for u8 {}

#[mocky(strict)]
trait Registry {
    fn put<T: 'static>(&self, value: T) -> u8;
    fn find<K: Key + 'static>(&self) -> Option<K>;
    fn each<F: Fn(u8) -> u8 + 'static>(&self, visit: F) -> u8;
    #[mocky(concrete)]
    fn open<P: AsRef<Path>, D: Display>(&self, path: P, mode: D) -> u8;
}

#[test]
fn instantiations_are_told_apart() {
    let registry = MockRegistry::new();
    registry.put.of::<u8>().with(1).times(1).returns(1);
    registry
        .put
        .of()
        .when(|text: &String| text == "a")
        .times(..)
        .returns(2);
    registry.find.of().answers(|| Some(3u8));
    assert_eq!((registry.put(1u8), registry.put("a".to_owned()), registry.find::<u8>()), (1, 2, Some(3)));
}

#[derive(Debug, PartialEq)]
enum Event {
    Opened(u8),
}

#[test]
fn with_gives_the_type_argument() {
    let (registry, pair) = (MockRegistry::new(), (1u8, 2u8));
    registry.put.of::<u16>().with(1u16).times(..).returns(1);
    registry.put.of::<Event>().with(Event::Opened(2)).times(..).returns(2);
    registry.put.of().when({ let wanted = pair; move |actual| Some(actual) == Some(&wanted) }).times(..).returns(3);
    assert_eq!([registry.put(1u16), registry.put(Event::Opened(2)), registry.put((1u8, 2u8))], [1, 2, 3]);
}

#[test]
#[should_panic]
fn another_instantiation_fails() {
    let registry = MockRegistry::new();
    registry.put.of::<u8>().returns(1);
    registry.put(1u16);
}

#[test]
fn arguments_are_seen_through_their_bounds() {
    let registry = MockRegistry::new();
    registry.each.answers(|visit| visit(2));
    registry
        .open
        .when(|path, mode| path.as_path() == Path::new("a") && mode.to_string() == "7")
        .answers(|path, _| path.as_path().components().count() as u8);
    assert_eq!((registry.each(|value| value + 1), registry.open("a", 7)), (3, 1));
}
