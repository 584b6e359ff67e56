use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::ffi::OsStr;
use std::fmt::{self, Debug, Display};
use std::io::IoSliceMut;
use std::rc::Rc;
use std::task::{Context, Waker};

use mocky::matchers::{any, is};
use mocky::mocky;

use crate::support::*;

struct Silent(u8);
#[derive(Debug)]
struct Unique(u8);
#[derive(Clone, Debug)]
struct Span<'t>(&'t str);
struct Invariant<'t>(Cell<&'t str>);
struct Pair<'a, 'b>(&'a mut Vec<&'b str>);
#[derive(Clone)]
struct Unprintable(u8);
/// Not std's.
#[derive(Clone, Debug, PartialEq)]
struct Path(u8);

type Text = str;
#[derive(Debug)]
struct Name<T: ?Sized = [u8]>(T);

trait Shape {
    fn sides(&self) -> u8;
}

impl Shape for u8 {
    fn sides(&self) -> u8 {
        *self
    }
}

#[mocky]
trait Nested {
    fn optional(&self, text: Option<&str>, pair: (&str, &u8), rows: &[&[u8]], result: Result<&str, u8>);
    #[allow(clippy::ptr_arg)]
    fn cow(&self, text: Cow<str>, bytes: &Cow<'_, [u8]>) -> usize;
    fn named_like_std(&self, own: &Path, name: &OsStr);
    fn unsized_inside(&self, name: Option<&Name>, names: &[&Text]);
    fn forever(&self, text: &'static str, unique: &'static Unique);
    fn map(&self, map: &HashMap<&str, u8>) -> usize;
    fn text(&self, shown: &dyn Display, arguments: fmt::Arguments<'_>);
}

#[test]
fn nested_borrows_are_owned() {
    let mock = MockNested::new();
    mock.optional(Some(&String::from("a")), ("b", &1), &[&[1], &[2, 3]], Ok("c"));
    let call = mock.optional.last();
    assert_eq!(call.text, Some("a".to_owned()));
    assert_eq!(call.pair, ("b".to_owned(), 1));
    assert_eq!(call.rows, [vec![1], vec![2, 3]]);
    assert_eq!(call.result, Ok("c".to_owned()));
}

#[test]
fn a_cow_is_owned_and_answered_live() {
    let mock = MockNested::new();
    mock.cow.with("ab", [1]).answers(|text, bytes| text.len() + bytes.len());
    assert_eq!(mock.cow(Cow::Borrowed(&String::from("ab")), &Cow::Borrowed(&[1])), 3);
}

#[test]
fn a_users_path_is_told_from_stds_types() {
    let mock = MockNested::new();
    mock.named_like_std(&Path(1), OsStr::new("a"));
    mock.named_like_std.with(Path(1), "a").assert_once();
}

#[test]
fn an_unsized_type_inside_a_container_is_owned_if_it_can_be() {
    let (mock, name): (_, &Name) = (MockNested::new(), &Name([1]));
    mock.unsized_inside(Some(name), &["a"]);
    assert_eq!(mock.unsized_inside.last().names, ["a"]);
    assert_eq!((format!("{:?}", mock.unsized_inside.last().name).as_str(), name.0.len()), ("Some(Name([1]))", 1));
}

#[test]
fn a_static_reference_is_kept_as_it_is() {
    let mock = MockNested::new();
    mock.forever("a", &Unique(2));
    assert_eq!((mock.forever.last().text.as_str(), mock.forever.last().unique.0), ("a", 2));
}

#[test]
fn a_borrow_in_an_unknown_container_keeps_its_text() {
    let mock = MockNested::new();
    mock.map.answers(|map| map.len());
    assert_eq!(mock.map(&HashMap::from([("a", 1)])), 1);
    assert_eq!(format!("{:?}", mock.map.last().map), "{\"a\": 1}");
}

#[test]
fn what_is_only_displayable_is_text() {
    let mock = MockNested::new();
    mock.text(&7, format_args!("{}!", 8));
    mock.text.with("7", "8!").assert_once();
}

#[mocky]
trait Hidden {
    fn span(&self, by_value: Span, by_reference: &Span) -> usize;
    fn invariant(&self, value: &Invariant) -> usize;
    fn poll(&self, cx: &mut Context, buffers: &mut [IoSliceMut]) -> usize;
    fn two(&self, pair: &mut Pair) -> usize;
    fn spelled(&self, pair: Pair<'_, '_>) -> usize;
    fn tied<'a>(&self, list: &mut Vec<&'a str>, item: &'a str);
}

#[test]
fn hidden_borrows_are_answered_live_and_logged_as_text() {
    let (mock, text) = (MockHidden::new(), String::from("abc"));
    mock.span.when(|first, _| first.0 == "abc").answers(|first, second| first.0.len() + second.0.len());
    mock.invariant.answers(|value| value.0.get().len());
    assert_eq!(mock.span(Span(&text), &Span("d")), 4);
    assert_eq!(mock.invariant(&Invariant(Cell::new(&text))), 3);
    assert_eq!(
        format!("{:?}", mock.span.last()),
        "MockHidden.span(by_value: Span(\"abc\"), by_reference: Span(\"d\")) -> 4"
    );
    assert_panics("because it borrows", || mock.span.last().by_value.0);
}

#[test]
fn hidden_borrows_behind_mut_stay_apart() {
    let (mock, mut byte) = (MockHidden::new(), [0]);
    mock.poll.answers(|cx, buffers| {
        cx.waker().wake_by_ref();
        buffers[0][0] = 9;
        1
    });
    mock.two.answers(|pair| pair.0.len());
    mock.spelled.answers(|pair| pair.0.drain(..).count());
    assert_eq!((mock.poll(&mut Context::from_waker(Waker::noop()), &mut [IoSliceMut::new(&mut byte)]), byte), (1, [9]));
    assert_eq!((mock.two(&mut Pair(&mut vec!["a"])), mock.spelled(Pair(&mut vec!["a", "b"]))), (1, 2));
    // Rust 1.88 leaves the lifetimes out of a type's name.
    assert_eq!(format!("{:?}", mock.two.last().pair).replace("<'_, '_>", ""), "<Pair>");
}

#[test]
fn a_lifetime_shared_by_two_arguments_stays_shared() {
    let (mock, text, mut list) = (MockHidden::new(), String::from("a"), Vec::new());
    mock.tied.answers(|list, item| list.push(item));
    mock.tied(&mut list, &text);
    assert_eq!(list, ["a"]);
    mock.tied.with(Vec::<String>::new(), "a").assert_once();
}

#[mocky]
trait Objects {
    fn shapes(&self, one: &dyn Shape, many: &[&dyn Shape], owned: Box<dyn Shape>) -> u8;
    fn debugged(&self, value: &(dyn Debug + Send));
    fn callbacks(
        &self,
        each: &mut dyn FnMut(&str),
        last: Box<dyn FnOnce() -> u8 + Send + '_>,
        pointer: fn(&str) -> &str,
    ) -> u8;
    fn swap(&self, left: &mut u8, right: &mut Vec<u8>, order: &mut Order);
    fn pointers(&self, from: *const u8, to: *mut u8) -> bool;
    fn compare(&self, other: &Self, owned: Self) -> bool
    where
        Self: Sized;
    fn pattern(&self, (x, y): (u8, u8), &z: &u8, mut rest: u8) -> u8 {
        rest += x + y + z;
        rest
    }
}

#[test]
fn trait_objects_reach_the_answer() {
    let mock = MockObjects::new();
    mock.shapes.answers(|one, many, owned| one.sides() + many[0].sides() + owned.sides());
    assert_eq!(mock.shapes(&1, &[&2], Box::new(3)), 6);
    mock.shapes.with(any(), any(), any()).assert_once();
    mock.debugged(&[1]);
    assert_eq!(format!("{:?}", mock.debugged.last().value), "[1]");
}

#[test]
fn callbacks_are_called_by_the_answer() {
    let (mock, mut seen, five) = (MockObjects::new(), String::new(), 5);
    mock.callbacks.answers(|each, last, pointer| {
        each(pointer(" a "));
        last()
    });
    assert_eq!(
        (mock.callbacks(&mut |text| seen.push_str(text), Box::new(|| five), str::trim), seen.as_str()),
        (5, "a")
    );
    assert_eq!((mock.callbacks.last().pointer)(" b"), "b");
}

#[test]
fn several_mutable_arguments_are_logged_as_they_came() {
    let (mock, mut left, mut right, mut tea) = (MockObjects::new(), 1, vec![2], order("tea", 1));
    mock.swap.answers(|left, right, order| {
        std::mem::swap(left, &mut right[0]);
        order.count = 9;
    });
    mock.swap(&mut left, &mut right, &mut tea);
    assert_eq!((left, right, tea.count), (2, vec![1], 9));
    mock.swap.with(1, [2], order("tea", 1)).assert_once();
}

#[test]
fn raw_pointers_are_copied() {
    let (mock, byte) = (MockObjects::new(), 1);
    mock.pointers.answers(|_, to| to.is_null());
    assert!(mock.pointers(&byte, std::ptr::null_mut()));
    assert_eq!(mock.pointers.last().from, &raw const byte);
}

#[test]
fn self_is_the_mock() {
    let (mock, other) = (MockObjects::new(), MockObjects::new());
    mocky::named(&other, "other");
    mock.compare.answers(|other, owned| other.compare.count() == owned.compare.count());
    assert!(mock.compare(&other, other.clone()));
    assert_eq!(format!("{:?}", mock.compare.last().other), "MockObjects(\"other\")");
}

#[test]
fn patterns_are_logged_by_position() {
    let mock = MockObjects::new();
    assert_eq!(mock.pattern((1, 2), &3, 4), 10);
    let call = mock.pattern.last();
    assert_eq!((*call.arg0, *call.arg1, *call.rest), ((1, 2), 3, 4));
}

#[mocky]
trait Awkward {
    fn unique(&self, value: Unique) -> u8;
    fn silent(&self, value: Silent) -> u8;
    fn unprintable(&self, value: Unprintable);
    fn local(&self, value: Rc<u8>);
    fn unsynced(&self, value: RefCell<u8>);
    #[allow(clippy::too_many_arguments)]
    #[rustfmt::skip]
    fn wide(&self, a: u8, b: u8, c: u8, d: u8, e: u8, f: u8, g: u8, h: u8, i: u8, j: u8, k: u8, l: u8, m: u8, n: u8, o: &str, p: &mut u8) -> u8;
}

#[test]
fn what_cannot_be_copied_matches_a_stub_and_fails_a_query_with_the_way_out() {
    let mock = MockAwkward::new();
    mock.unique.with(is(|value: &Unique| value.0 == 1)).returns(1);
    assert_eq!(mock.unique(Unique(1)), 1);
    assert_panics("cannot be matched on `value`", || mock.unique.with(is(|_: &Unique| true)).count());
}

#[test]
fn what_cannot_be_printed_is_named() {
    let mock = MockAwkward::new();
    mock.silent.answers(|value| value.0);
    assert_eq!(mock.silent(Silent(4)), 4);
    mock.unprintable(Unprintable(5));
    assert_eq!(format!("{:?}", mock.silent.last().value), "<Silent>");
    assert_eq!(mock.unprintable.last().value.0, 5);
}

#[test]
fn a_value_that_is_not_send_is_read_on_its_thread_and_printed_on_any() {
    let mock = MockAwkward::new();
    std::thread::scope(|scope| _ = scope.spawn(|| (mock.local(Rc::new(1)), mock.unsynced(RefCell::new(2)))));
    mock.local(Rc::new(3));
    assert_eq!((**mock.local.last().value, *mock.unsynced.last().value.borrow()), (3, 2));
    assert_eq!(format!("{:?}", mock.local.first().value), "1");
    assert_panics("another thread", || **mock.local.first().value);
}

#[test]
fn sixteen_parameters() {
    let (mock, mut last) = (MockAwkward::new(), 0);
    mock.wide.with(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, "o", any()).answers(
        |a, _, _, _, _, _, _, _, _, _, _, _, _, n, _, p| {
            *p = n;
            a
        },
    );
    assert_eq!((mock.wide(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, "o", &mut last), last), (1, 14));
    assert_eq!(mock.wide.last().p, 0);
}

trait Field {}

impl Field for u8 {}

/// This is for `dyn Field + 'static` alone.
impl std::fmt::Debug for dyn Field {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("field")
    }
}

#[mocky]
trait Fields {
    fn visit(&self, one: &dyn Field, some: &[Option<&dyn Field>], lasting: &(dyn Field + 'static));
}

#[test]
fn a_trait_object_is_printed_only_where_its_debug_impl_applies() {
    let mock = MockFields::new();
    mock.visit(&1, &[Some(&2)], &3);
    let call = mock.visit.last();
    assert!(format!("{:?}", call.one).contains("dyn") && format!("{:?}", call.some).contains("dyn"));
    assert_eq!(format!("{:?}", call.lasting), "field");
}
