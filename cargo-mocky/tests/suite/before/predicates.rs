use std::path::Path;

use mockall::predicate::{self, *};
use mockall::{Predicate, PredicateBooleanExt, automock};

#[automock]
trait Gate {
    fn number(&self, value: i32) -> u8;
    fn text(&self, value: &str) -> u8;
    fn constant(&self, value: &'static u8) -> u8;
    fn pair(&self, bytes: &[u8], path: &Path) -> u8;
}

fn even() -> impl Predicate<i32> {
    function(|value: &i32| value % 2 == 0)
}

#[test]
fn numbers() {
    let (mut gate, limit) = (MockGate::new(), 50);
    let negative = lt(0);
    gate.expect_number().with(never()).return_const(0);
    gate.expect_number().with(negative).return_const(1);
    gate.expect_number().with(le(1).and(ne(0))).return_const(2);
    gate.expect_number().with(in_iter([2, 3]).or(in_hash(4..6))).return_const(3);
    gate.expect_number().with(gt(100)).return_const(4);
    gate.expect_number().with(gt(limit + 1)).return_const(5);
    gate.expect_number().with(ge(limit)).return_const(6);
    gate.expect_number().with(even()).return_const(7);
    gate.expect_number().with(eq(7).not()).return_const(8);
    gate.expect_number().with(always()).return_const(9);
    let values = [-1, 1, 2, 5, 101, 100, 51, 0, 9, 7];
    assert_eq!(values.map(|value| gate.number(value)), [1, 2, 3, 3, 4, 5, 6, 7, 8, 9]);
}

#[test]
fn text() {
    let mut gate = MockGate::new();
    gate.expect_text().with(predicate::str::is_empty()).return_const(0);
    gate.expect_text().with(predicate::eq(/* exactly */ "a")).return_const(1);
    gate.expect_text().with(predicate::str::starts_with("a")).return_const(2);
    gate.expect_text().with(mockall::predicate::str::ends_with("z")).return_const(3);
    gate.expect_text().with(str::contains("m")).return_const(4);
    gate.expect_text().with(function(|text: &str| text.len() == 1)).return_const(5);
    assert_eq!(["", "a", "ab", "yz", "lmn", "q"].map(|text| gate.text(text)), [0, 1, 2, 3, 4, 5]);
}

#[test]
fn a_static_reference() {
    let mut gate = MockGate::new();
    gate.expect_constant().with(eq(1)).return_const(2);
    assert_eq!(gate.constant(&1), 2);
}

#[test]
fn several_arguments() {
    let mut gate = MockGate::new();
    gate.expect_pair().with(eq(vec![1]), predicate::path::missing()).return_const(1);
    gate.expect_pair()
        .with(
            function(|bytes| bytes == [2].as_slice()),
            eq(Path::new("a")),
        )
        .return_const(2);
    assert_eq!([gate.pair(&[1], Path::new("no/such/file")), gate.pair(&[2], Path::new("a"))], [1, 2]);
}

#[test]
#[should_panic]
fn a_call_that_matches_nothing_fails() {
    let mut gate = MockGate::new();
    gate.expect_number().with(gt(3)).return_const(0);
    gate.number(3);
}

#[derive(Debug, PartialEq)]
pub struct Token(u8);

#[mockall::automock]
trait Open {
    fn optional(&self, text: Option<String>, number: Option<u64>, token: Option<Token>, lent: &Option<std::path::PathBuf>);
    fn listed(&self, texts: Vec<String>, bytes: &[u8], tokens: Vec<Token>);
    fn lent(&self, texts: Vec<String>, tokens: &[Token], text: Option<&'static str>, tried: Result<&'static str, u8>);
    fn tried(&self, first: Result<String, String>, second: Result<Token, Vec<u8>>);
}

#[test]
fn a_value_whose_type_is_left_open() {
    let mut mock = MockOpen::new();
    mock.expect_optional().with(eq(None), eq(None), eq(None), ne(None)).once().return_const(());
    mock.expect_listed().with(eq(vec![]), eq(vec![]), eq(Vec::new())).once().return_const(());
    mock.expect_tried().with(eq(Ok("a".to_owned())), eq(Ok(Token(1)))).once().return_const(());
    mock.expect_lent().with(eq(vec!["a".into()]), eq(vec![]), eq(None), eq(Ok("a"))).once().return_const(());
    mock.lent(vec!["a".into()], &[], None, Ok("a"));
    mock.optional(None, None, None, &Some("a".into()));
    mock.listed(vec![], &[], vec![]);
    mock.tried(Ok("a".to_owned()), Ok(Token(1)));
}

#[test]
fn a_closure_in_a_variable_leaves_its_type_open() {
    let (mut gate, folder) = (MockGate::new(), Some(std::path::PathBuf::from("a")));
    let is_folder = function(move |path| folder.as_ref().is_none_or(|own| own == path));
    gate.expect_pair().with(always(), is_folder).return_const(1);
    gate.expect_pair().return_const(2);
    assert_eq!((gate.pair(&[], Path::new("a")), gate.pair(&[], Path::new("b"))), (1, 2));
}

#[derive(Clone, Debug, PartialEq)]
struct Floor(u8);

impl PartialEq<&Floor> for Floor {
    fn eq(&self, other: &&Floor) -> bool {
        self == *other
    }
}

#[automock]
trait Lift {
    fn call(&self, floor: Floor) -> bool;
}

#[test]
fn a_type_compares_with_its_references() {
    let mut lift = MockLift::new();
    lift.expect_call().with(eq(&Floor(3))).return_const(true);
    lift.expect_call().return_const(false);
    assert_eq!((lift.call(Floor(3)), lift.call(Floor(4))), (true, false));
}
