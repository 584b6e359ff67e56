use std::path::Path;

use mocky::matchers::{self, all_of, any, any_of, is, not, within};
use mocky::{matchers::Matcher, mocky};

#[mocky(strict)]
trait Gate {
    fn number(&self, value: i32) -> u8;
    fn text(&self, value: &str) -> u8;
    fn constant(&self, value: &'static u8) -> u8;
    fn pair(&self, bytes: &[u8], path: &Path) -> u8;
}

fn even() -> impl Matcher<i32> {
    is(|value: &i32| value % 2 == 0)
}

#[test]
fn numbers() {
    let (gate, limit) = (MockGate::new(), 50);
    let negative = within(..0);
    gate.number.with(not(any())).times(..).returns(0);
    gate.number.with(negative).times(..).returns(1);
    gate.number.with(all_of((within(..=1), not(0)))).times(..).returns(2);
    gate.number.with(any_of((any_of([2, 3]), any_of((4..6).into_iter().collect::<Vec<_>>())))).times(..).returns(3);
    gate.number.with(within(101..)).times(..).returns(4);
    gate.number.with(within((std::ops::Bound::Excluded(limit + 1), std::ops::Bound::Unbounded))).times(..).returns(5);
    gate.number.with(within(limit..)).times(..).returns(6);
    gate.number.with(even()).times(..).returns(7);
    gate.number.with(not(7)).times(..).returns(8);
    gate.number.times(..).returns(9);
    let values = [-1, 1, 2, 5, 101, 100, 51, 0, 9, 7];
    assert_eq!(values.map(|value| gate.number(value)), [1, 2, 3, 3, 4, 5, 6, 7, 8, 9]);
}

#[test]
fn text() {
    let gate = MockGate::new();
    gate.text.with("").times(..).returns(0);
    gate.text.with(/* exactly */ "a").times(..).returns(1);
    gate.text.with(matchers::starts_with("a")).times(..).returns(2);
    gate.text.with(mocky::matchers::ends_with("z")).times(..).returns(3);
    gate.text.with(matchers::contains("m")).times(..).returns(4);
    gate.text.with(is(|text: &str| text.len() == 1)).times(..).returns(5);
    assert_eq!(["", "a", "ab", "yz", "lmn", "q"].map(|text| gate.text(text)), [0, 1, 2, 3, 4, 5]);
}

#[test]
fn a_static_reference() {
    let gate = MockGate::new();
    gate.constant.with(&1).returns(2);
    assert_eq!(gate.constant(&1), 2);
}

#[test]
fn several_arguments() {
    let gate = MockGate::new();
    gate.pair.with(vec![1], matchers::is(|path: &std::path::Path| !path.exists())).times(..).returns(1);
    gate.pair
        .with(
            any(),
            Path::new("a"),
        ).when(|&bytes, _| bytes == [2].as_slice())
        .times(..)
        .returns(2);
    assert_eq!([gate.pair(&[1], Path::new("no/such/file")), gate.pair(&[2], Path::new("a"))], [1, 2]);
}

#[test]
#[should_panic]
fn a_call_that_matches_nothing_fails() {
    let gate = MockGate::new();
    gate.number.with(within(4..)).returns(0);
    gate.number(3);
}

#[derive(Debug, PartialEq)]
pub struct Token(u8);

#[mocky::mocky(strict)]
trait Open {
    fn optional(&self, text: Option<String>, number: Option<u64>, token: Option<Token>, lent: &Option<std::path::PathBuf>);
    fn listed(&self, texts: Vec<String>, bytes: &[u8], tokens: Vec<Token>);
    fn lent(&self, texts: Vec<String>, tokens: &[Token], text: Option<&'static str>, tried: Result<&'static str, u8>);
    fn tried(&self, first: Result<String, String>, second: Result<Token, Vec<u8>>);
}

#[test]
fn a_value_whose_type_is_left_open() {
    let mock = MockOpen::new();
    mock.optional.with(None, None, None, not(None)).times(1);
    mock.listed.with(Vec::<String>::new(), Vec::<u8>::new(), Vec::new()).times(1);
    mock.tried.with(Ok("a".to_owned()), Ok(Token(1))).times(1);
    mock.lent.with(std::convert::identity::<Vec<String>>(vec!["a".into()]), any(), None::<&'static str>, Ok::<&'static str, u8>("a")).when({ let wanted = Vec::<Token>::new(); move |_, actual, _, _| actual[..] == wanted[..] }).times(1);
    mock.lent(vec!["a".into()], &[], None, Ok("a"));
    mock.optional(None, None, None, &Some("a".into()));
    mock.listed(vec![], &[], vec![]);
    mock.tried(Ok("a".to_owned()), Ok(Token(1)));
}

#[test]
fn a_closure_in_a_variable_leaves_its_type_open() {
    let (gate, folder) = (MockGate::new(), Some(std::path::PathBuf::from("a")));
    let is_folder = is(move |path: &std::path::Path| folder.as_ref().is_none_or(|own| own == path));
    gate.pair.with(any(), is_folder).times(..).returns(1);
    gate.pair.times(..).returns(2);
    assert_eq!((gate.pair(&[], Path::new("a")), gate.pair(&[], Path::new("b"))), (1, 2));
}

#[derive(Clone, Debug, PartialEq)]
struct Floor(u8);

impl PartialEq<&Floor> for Floor {
    fn eq(&self, other: &&Floor) -> bool {
        self == *other
    }
}

#[mocky(strict)]
trait Lift {
    fn call(&self, floor: Floor) -> bool;
}

#[test]
fn a_type_compares_with_its_references() {
    let lift = MockLift::new();
    lift.call.with(Floor(3)).times(..).returns(true);
    lift.call.times(..).returns(false);
    assert_eq!((lift.call(Floor(3)), lift.call(Floor(4))), (true, false));
}
