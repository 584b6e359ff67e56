use std::borrow::Cow;
use std::cell::Cell;
use std::fmt::Display;
use std::rc::Rc;

use mocky::mocky;

use crate::support::*;

#[derive(Clone, Debug, PartialEq)]
struct Word<'t>(&'t str);
struct Invariant<'t>(Cell<&'t str>);

#[mocky]
trait Borrowing {
    fn tail<'a>(&self, text: &'a str) -> Option<&'a str>;
    fn split<'a>(&self, text: &'a str) -> Vec<Word<'a>>;
    fn first<'a>(&self, bytes: &'a mut [u8]) -> &'a mut u8;
    fn longer<'a, 'b: 'a>(&self, left: &'a str, right: &'b str) -> &'a str;
    fn either<'a>(&'a self, text: &'a str) -> &'a str;
    fn cow(&self) -> Cow<'_, str>;
    #[allow(unknown_lints, mismatched_lifetime_syntaxes)]
    fn hidden(&self) -> Word;
    fn invariant(&self) -> Option<Invariant<'_>>;
    fn boxed(&self) -> Box<dyn Iterator<Item = &str> + '_>;
    #[allow(unknown_lints, mismatched_lifetime_syntaxes)]
    fn parse(text: &str) -> Word;
}

#[test]
fn a_result_borrows_from_an_argument() {
    let (mock, text, mut bytes) = (MockBorrowing::new(), String::from("a b"), [1]);
    mock.tail.answers(|text| text.get(2..));
    mock.split.answers(|text| text.split(' ').map(Word).collect());
    mock.first.answers(|bytes| &mut bytes[0]);
    mock.longer.answers(|_, right| right);
    mock.either.answers(|text| text);
    *mock.first(&mut bytes) = 2;
    assert_eq!((mock.tail(&text), mock.split(&text), bytes), (Some("b"), vec![Word("a"), Word("b")], [2]));
    assert_eq!([mock.longer("", &text), mock.either(&text)], ["a b"; 2]);
    assert_eq!(mock.tail.last().returned(), Some("b".to_owned()));
}

#[test]
fn a_static_value_stands_for_any_borrow() {
    let mock = MockBorrowing::new();
    mock.tail.returns(Some("a"));
    mock.cow.returns("b".into());
    mock.hidden.returns(Word("c"));
    mock.boxed.answers(|| Box::new(["d"].into_iter()));
    assert_eq!((mock.tail(""), mock.cow(), mock.hidden()), (Some("a"), "b".into(), Word("c")));
    assert_eq!(mock.boxed().collect::<Vec<_>>(), ["d"]);
    assert_eq!(mock.cow.last().returned(), "b");
}

#[test]
fn a_hidden_lifetime_follows_the_only_input() {
    let class = mocky::class::<MockBorrowing>();
    class.parse.answers(|text| Word(&text[1..]));
    assert_eq!(MockBorrowing::parse(&String::from("ab")), Word("b"));
}

#[test]
fn an_invariant_result_is_answered_through_the_context() {
    let mock = MockBorrowing::new();
    mock.invariant.answers(|| Some(Invariant(Cell::new("a"))));
    assert_call_fails(&mock, "invariant", || mock.invariant().is_some());
    mock.invariant.answers_with(|cx| Some(Invariant(Cell::new(cx.lend(String::from("b"))))));
    assert_eq!(mock.invariant().unwrap().0.get(), "b");
}

trait Shape {
    fn sides(&self) -> u8;
}

impl Shape for u8 {
    fn sides(&self) -> u8 {
        *self
    }
}

impl Shape for Box<dyn Shape> {
    fn sides(&self) -> u8 {
        (**self).sides()
    }
}

#[mocky]
trait Anonymous {
    fn names(&self) -> impl Iterator<Item = &str> + Send;
    fn rows(&self) -> Result<impl ExactSizeIterator<Item = u8> + Clone, String>;
    fn title(&self) -> impl Display;
    fn path(&self) -> impl AsRef<str>;
    fn adder(&self, amount: u8) -> impl Fn(u8) -> u8;
    fn error(&self) -> impl std::error::Error;
    fn boxed_shape(&self) -> impl Shape;
    #[mocky(returns = u8)]
    fn chosen_shape(&self) -> impl Shape + Default;
    fn evens(&self) -> impl Iterator<Item = u8> {
        self.rows().unwrap().filter(|row| row % 2 == 0)
    }
    fn provided_shape(&self) -> impl Shape + Copy {
        4
    }
}

#[test]
fn impl_trait_is_stubbed_with_a_type_that_implements_it() {
    let mock = MockAnonymous::new();
    mock.names.answers(|| Box::new(["a"].into_iter()));
    mock.title.answers(|| Box::new(1));
    mock.path.returns("b".into());
    mock.adder.answers(|amount| Box::new(move |value| value + amount));
    mock.error.answers(|| std::sync::Arc::new(std::fmt::Error));
    mock.boxed_shape.answers(|| Box::new(3));
    mock.chosen_shape.returns(5);
    assert_eq!(mock.names().collect::<Vec<_>>(), ["a"]);
    assert_eq!((mock.title().to_string(), mock.path().as_ref(), mock.adder(2)(3)), ("1".into(), "b", 5));
    assert_eq!(mock.error().to_string(), std::fmt::Error.to_string());
    assert_eq!((mock.boxed_shape().sides(), mock.chosen_shape().sides()), (3, 5));
    assert_eq!(mock.adder.last().amount, 2);
}

#[test]
fn a_provided_impl_trait_comes_from_the_body_or_a_stub() {
    let mock = MockAnonymous::new();
    mock.rows.returns_ok(vec![1, 2].into_iter());
    mock.evens.nth(1).answers(|| Box::new(8..9));
    assert_eq!([mock.evens().sum::<u8>(), mock.evens().sum()], [2, 8]);
    assert_eq!(mock.provided_shape().sides(), 4);
    mock.provided_shape.assert_once();
}

#[mocky]
trait Special {
    fn with_name(&mut self, name: &str) -> &mut Self;
    fn this(&self) -> &Self;
    fn fork(&self) -> Self;
    fn finish(self) -> Option<Box<Self>>;
    fn halt(&self, code: u8) -> !;
    fn local(&self) -> Rc<u8>;
}

#[test]
fn a_reference_to_self_is_the_receiver() {
    let mut mock = MockSpecial::new();
    mock.with_name("a").with_name("b");
    assert!(std::ptr::eq(mock.this(), &mock));
    assert_eq!(mock.with_name.last().name, "b");
}

#[test]
fn self_by_value_is_stubbed_with_a_mock() {
    let (mock, other) = (MockSpecial::new(), MockSpecial::new());
    assert_call_fails(&mock, "has no answer", || mock.fork());
    mock.fork.returns(other.clone());
    other.finish.returns(None);
    assert!(mock.fork().finish().is_none());
    other.finish.assert_once();
}

#[test]
fn never_is_answered_with_a_panic() {
    let mock = MockSpecial::new();
    assert_call_fails(&mock, ".panics(", || mock.halt(1));
    mock.halt.answers(|code| panic!("halted with {code}"));
    assert_panics("halted with 2", || mock.halt(2));
    assert_eq!(mock.halt.last().code, 2);
}

#[test]
fn a_result_that_is_not_send_is_local_or_made_at_the_call() {
    let mock = MockSpecial::new();
    mock.local.returns_local(Rc::new(1));
    mock.local.nth(1).answers(|| Rc::new(2));
    assert_eq!([*mock.local(), *mock.local()], [1, 2]);
    std::thread::scope(|scope| assert!(scope.spawn(|| *mock.local()).join().is_err()));
    assert!(mocky::take_failures(&mock)[0].contains("not `Send`"));
}
