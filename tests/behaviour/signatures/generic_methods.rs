use std::fmt::{Debug, Display};
use std::path::Path;
use std::str::FromStr;

use mocky::{Opaque, mocky};
use serde::de::DeserializeOwned;

use crate::support::*;

#[mocky]
trait Bounded {
    fn read<P: AsRef<Path>>(&self, path: P, bytes: impl AsRef<[u8]>, order: &impl AsRef<Order>) -> usize;
    fn label(&self, label: impl Into<String> + Send, copy: impl Into<u64> + Clone) -> String;
    fn show<T: Display + ?Sized>(&self, value: &T) -> String;
    fn sum<I>(&self, values: I, more: &mut impl Iterator<Item = u8>) -> u8
    where
        I: IntoIterator<Item = u8>;
    fn write<W: std::io::Write + ?Sized>(&self, out: &mut W);
    fn later(&self, job: impl FnOnce() -> u8 + Send + 'static);
    fn each<F: for<'a> Fn(&'a str) -> &'a str>(&self, map: &F) -> String;
    fn inspect<T: Debug, U>(&self, shown: T, hidden: &[U]) -> String;
    fn greet(&self, name: impl Into<String>, title: impl Display) -> String {
        format!("{title} {}", name.into())
    }
}

impl AsRef<Order> for Order {
    fn as_ref(&self) -> &Order {
        self
    }
}

#[test]
fn as_ref_is_its_owned_target() {
    let mock = MockBounded::new();
    mock.read
        .when(|path, _, _| path.ends_with("b"))
        .answers(|path, bytes, order| path.components().count() + bytes.len() + order.item.len());
    assert_eq!(mock.read(String::from("a/b"), "cde", &order("f", 1)), 6);
    mock.read.with(Path::new("a/b"), b"cde", order("f", 1)).assert_once();
}

#[test]
fn into_is_its_target_and_display_is_text() {
    let mock = MockBounded::new();
    mock.label.with("a", 1).answers(|label, _| label);
    mock.show.answers(|text| text);
    assert_eq!([mock.label(String::from("a").as_str(), 1_u8), mock.show("b")], ["a", "b"]);
    assert_eq!(mock.show.last().value, "b");
}

#[test]
fn a_provided_body_still_gets_converted_arguments() {
    let mock = MockBounded::new();
    assert_eq!(mock.greet("ada", 1), "1 ada");
    mock.greet.with("ada", "1").assert_once();
}

#[test]
fn iterators_writers_and_callbacks_are_boxed() {
    let (mock, mut out) = (MockBounded::new(), Vec::new());
    mock.sum.answers(|values, more| values.chain(more).sum());
    mock.write.answers(|mut out| out.write_all(b"a").unwrap());
    mock.each.answers(|map| map(" b ").to_owned());
    assert_eq!(mock.sum([1, 2].iter().copied(), &mut (3..4)), 6);
    mock.write(&mut out);
    assert_eq!((out, mock.each(&str::trim)), (b"a".to_vec(), "b".to_owned()));
    assert_eq!(format!("{:?}", mock.sum.last().values), "<I>");
}

#[test]
fn a_static_callback_can_be_kept_for_later() {
    let (mock, (sender, jobs)) = (MockBounded::new(), std::sync::mpsc::channel());
    mock.later.answers(move |job| sender.send(job).unwrap());
    mock.later(|| 7);
    assert_eq!(jobs.recv().unwrap()(), 7);
    mock.later.assert_once();
}

#[test]
fn anything_else_is_opaque() {
    let (mock, text) = (MockBounded::new(), String::from("a"));
    mock.inspect.answers(|shown, hidden| format!("{shown:?} {hidden:?}"));
    assert_eq!(mock.inspect(&text, &[&text]), "\"a\" <&[&String]>");
    assert_eq!(format!("{:?}", mock.inspect.last().shown), "\"a\"");
}

#[mocky]
trait Instantiated {
    fn get<T: 'static>(&self, key: &str) -> Option<T>;
    fn put<T: Debug + 'static>(&self, value: T) -> bool;
    fn convert<A: Clone + Debug + Send + 'static, B: std::any::Any>(&self, from: &A) -> B;
    fn fill<const N: usize>(&self, seed: u8) -> [u8; N];
    fn peek<T: 'static>(&self) -> &T;
}

#[test]
fn each_instantiation_has_its_own_stubs_and_calls() {
    let mock = MockInstantiated::new();
    mock.get.of::<u8>().with("a").returns(Some(1));
    mock.get.of::<u8>().returns(Some(2));
    mock.get.of::<String>().answers(|key| Some(key.to_owned()));
    assert_eq!(
        (mock.get::<u8>("a"), mock.get::<u8>("b"), mock.get::<String>("c")),
        (Some(1), Some(2), Some("c".into()))
    );
    assert_eq!((mock.get.count(), mock.get.of::<u8>().count()), (3, 2));
    assert_eq!(mock.get.of::<u8>().last().returned(), Some(2));
    assert_call_fails(&mock, ".of::<bool>()", || mock.get::<bool>("d"));
}

#[test]
fn a_stub_without_of_serves_every_instantiation() {
    let mock = MockInstantiated::new();
    mock.get.returns(None);
    mock.put.answers(|value| format!("{value:?}") == "1");
    mock.put.of::<char>().when(|value| *value == 'a').returns(true);
    assert_eq!((mock.get::<Order>("a"), mock.put(1), mock.put("b"), mock.put('a')), (None, true, false, true));
    mock.put.of::<i32>().with(1).assert_once();
}

#[test]
fn of_takes_every_parameter_and_consts() {
    let mock = MockInstantiated::new();
    mock.convert.of::<Order, u32>().answers(|order| order.count);
    mock.fill.of::<2>().answers(|seed| [seed; 2]);
    mock.peek.of::<u8>().lends(5);
    assert_eq!((mock.convert::<_, u32>(&order("a", 3)), mock.fill::<2>(4), mock.peek::<u8>()), (3, [4, 4], &5));
    assert_eq!(mock.convert.of::<Order, u32>().last().from, order("a", 3));
    mock.fill.of::<3>().assert_never();
}

#[mocky]
trait Unnameable {
    fn fresh<T: Default>(&self) -> (T, u8);
    fn parse<T: FromStr>(&self, key: &str) -> Result<Vec<T>, String>;
    fn number<T: From<u8>>(&self) -> T;
    fn load<T: DeserializeOwned>(&self) -> std::io::Result<T>;
    fn choose<T>(&self, first: T, second: T) -> T;
    fn transaction<T, E>(&self, work: impl FnOnce(&mut u8) -> Result<T, E>) -> Result<T, E>;
    fn conjure<T>(&self) -> T;
}

#[test]
fn a_result_is_made_through_its_bound() {
    let mock = MockUnnameable::new();
    mock.fresh.returns_default();
    mock.parse.answers(|key| Ok(key.split(',').map(Opaque::parsed).collect()));
    mock.number.returns(Opaque::converted(3_u8));
    mock.load.returns_ok(Opaque::json("[true]"));
    assert_eq!(mock.fresh::<&str>(), ("", 0));
    assert_eq!(mock.parse::<u8>("1,2"), Ok(vec![1, 2]));
    assert_eq!((mock.number::<u64>(), mock.load::<Vec<bool>>().unwrap()), (3, vec![true]));
    assert_eq!(mock.parse.last().key, "1,2");
    assert_call_fails(&mock, "cannot parse \"x\" as `u8`", || mock.parse::<u8>("x"));
    assert_call_fails(&mock, "JSON", || mock.load::<u8>());
}

#[test]
fn a_result_is_taken_from_an_argument_or_a_callback() {
    let (mock, text) = (MockUnnameable::new(), String::from("b"));
    mock.choose.answers(|_, second| second);
    mock.transaction.answers(|work| work(&mut 4));
    assert_eq!(mock.choose("a", &text), "b");
    assert_eq!(mock.transaction(|balance| Ok::<_, ()>((*balance, &text))), Ok((4, &text)));
    assert_eq!(mock.transaction(|_| Err::<(), _>(&text)), Err(&text));
    mock.transaction.assert_times(2);
}

#[test]
fn a_result_that_nothing_can_make_is_logged_and_fails() {
    let mock = MockUnnameable::new();
    mock.conjure.returns_default();
    assert_call_fails(&mock, "no `'static` bound", || mock.conjure::<u8>());
    mock.conjure.assert_once();
}
