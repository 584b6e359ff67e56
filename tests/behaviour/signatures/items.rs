use std::fmt::Debug;
use std::ops::Deref;
use std::rc::Rc;

use mocky::mocky;

use crate::support::*;

#[mocky]
trait Table<K: Ord, V = String>
where
    V: Default,
{
    fn insert(&self, key: &K, values: Vec<V>) -> Option<V>;
    fn largest(&self) -> Option<&K>;
    fn sorted(&self) -> Vec<V>
    where
        V: Ord;
}

#[test]
fn new_records_arguments_of_the_type_parameters() {
    let table: MockTable<u8> = MockTable::new();
    table.insert.with(1, ["a"]).returns(Some("b".into()));
    table.largest.lends(9);
    table.sorted.returns(Vec::new());
    assert_eq!(
        (table.insert(&1, vec!["a".into()]), table.largest(), table.sorted()),
        (Some("b".into()), Some(&9), Vec::new())
    );
    assert_eq!(table.insert.last().returned(), Some("b".to_owned()));
}

#[test]
fn default_takes_any_types_and_copies_the_common_ones() {
    #[derive(Default)]
    struct Unique(Rc<u8>);

    let table = MockTable::<u8, Unique>::default();
    table.insert.answers(|_, mut values| values.pop());
    assert_eq!(*table.insert(&1, vec![Unique::default()]).unwrap().0, 0);
    assert_eq!(table.insert.last().key, 1);
    assert_panics("was not copied", || table.insert.last().values.len());
}

#[mocky]
trait Framed<'a, T: ?Sized + 'a, const N: usize> {
    fn frame(&self, source: &'a T) -> [&'a T; N];
}

#[test]
fn lifetime_const_and_unsized_parameters() {
    fn for_any_lifetime(framed: &impl for<'a> Framed<'a, str, 2>) -> String {
        framed.frame(&String::from("a")).concat()
    }
    let mock = MockFramed::<str, 2>::new();
    mock.frame.answers(|source| [source; 2]);
    assert_eq!(for_any_lifetime(&mock), "aa");
    mock.frame.assert_once();
}

#[mocky]
trait Decode<'de>: Sized {
    fn decode(bytes: &'de [u8]) -> Option<Self>;
    fn rest(&self) -> &'de [u8];
}

#[test]
fn a_constructor_of_a_trait_with_a_lifetime() {
    let class = mocky::class::<MockDecode>();
    class.instance(0).rest.returns(&[2]);
    assert_eq!(MockDecode::decode(&Vec::from([1])).unwrap().rest(), [2]);
    assert_eq!(class.decode.last().bytes, [1]);
}

#[mocky]
trait Source {
    type Error: std::error::Error;
    type Rows: IntoIterator<Item = Self::Row>;
    type Row: Debug;
    fn rows(&self, after: &<Self as Source>::Row) -> Result<Self::Rows, Self::Error>;
    fn first(&self) -> <Self::Rows as IntoIterator>::Item;
}

#[test]
fn associated_types_are_parameters_in_declaration_order() {
    let source = MockSource::<std::fmt::Error, Vec<Order>, Order>::new();
    source.rows.returns_ok(vec![order("b", 2)]);
    source.first.returns(order("c", 3));
    assert_eq!((source.rows(&order("a", 1)), source.first()), (Ok(vec![order("b", 2)]), order("c", 3)));
    assert_eq!(source.rows.last().after, order("a", 1));
}

#[mocky(types(Pointer<U> = Rc<U>))]
trait Families {
    type Item<'a>: Debug
    where
        Self: 'a;
    type Names<'a>: Iterator<Item = &'a str>
    where
        Self: 'a;
    type Pointer<T>: Deref<Target = T>;
    fn item(&mut self) -> Option<Self::Item<'_>>;
    fn names<'a>(&'a self) -> Self::Names<'a>;
    fn pointer(&self, value: u8) -> Self::Pointer<u8>;
}

#[test]
fn generic_associated_types_are_a_parameter_a_box_or_given() {
    let mut mock = MockFamilies::<&str>::new();
    mock.item.returns(Some("a"));
    mock.names.answers(|| Box::new(["b"].into_iter()));
    mock.pointer.answers(Rc::new);
    assert_eq!((mock.item(), mock.names().next(), *mock.pointer(3)), (Some("a"), Some("b"), 3));
    assert_eq!(mock.pointer.last().value, 3);
}

#[mocky(name = FakeLimits, consts(NAME = "fake", RETRIES = 1 + 1))]
trait Limits {
    const NAME: &'static str;
    const RETRIES: u8 = 9;
    const KEPT: u8 = 3;
    #[allow(dead_code)]
    const NEVER_USED: u8;
    fn describe(&self) -> String {
        format!("{} {} {}", Self::NAME, Self::RETRIES, Self::KEPT)
    }
}

#[test]
fn consts_are_given_kept_or_left_without_a_value() {
    assert_eq!(FakeLimits::new().describe(), "fake 2 3");
}

#[mocky]
trait Conditional {
    #[cfg(any())]
    type Absent: NoSuchTrait;
    #[cfg(test)]
    fn level(&self, #[cfg(any())] absent: NoSuchType, present: u8) -> u8;
    #[cfg(not(test))]
    fn level(&self) -> NoSuchType;
}

#[test]
fn conditions_inside_the_trait_are_followed() {
    let mock = MockConditional::new();
    mock.level.with(1).returns(2);
    assert_eq!(mock.level(1), 2);
}

struct Windows<'a, T, const N: usize>(&'a [T]);
struct Sized3<'a, const N: usize>(&'a u8);
const THREE: usize = 3;

#[mocky]
trait Sliced<T: Sync> {
    fn all(&self) -> &[T];
    fn first(&self) -> Sized3<'_, THREE>;
    fn windows<const N: usize>(&self) -> Windows<'_, T, N> {
        Windows(&self.all()[..N])
    }
}

#[test]
fn const_arguments_are_not_taken_for_types() {
    let mock = MockSliced::<u8>::new();
    mock.all.lends(vec![1, 2, 3]);
    mock.first.answers(|| Sized3(&4));
    assert_eq!((mock.windows::<2>().0, *mock.first().0), (&[1, 2][..], 4));
    mock.windows.of::<2>().assert_once();
}

struct Fused<D: Drain>(D)
where
    D::Error: Debug;

trait Backend {
    type Drain;
}

struct Session<B: Backend>(B);

#[mocky]
trait Drain: Sized {
    type Error;
    type Backend: Backend<Drain = Self>;
    fn session(&self) -> Option<Session<Self::Backend>>;
    fn fuse(self) -> Fused<Self>
    where
        Self::Error: Debug,
    {
        Fused(self)
    }
}

struct Memory;

impl Backend for Memory {
    type Drain = MockDrain<u8, Memory>;
}

#[test]
fn types_that_are_valid_only_under_bounds_on_self() {
    let drain = MockDrain::<u8, Memory>::new();
    drain.session.answers(|| Some(Session(Memory)));
    assert!(drain.clone().fuse().0.session().is_some());
    mocky::assert_order!(drain.fuse, drain.session);
}

trait Dialect {
    type Raw<'a>;
}

impl Dialect for u8 {
    type Raw<'a> = &'a [u8];
}

struct Pass<D: Dialect>(D);

#[mocky]
trait Convert<D: Dialect, Other> {
    fn read(raw: D::Raw<'_>) -> Order;
    fn walk(&self, pass: Pass<Other>) -> Other
    where
        Other: Dialect;
}

#[test]
fn projections_with_lifetimes_and_types_that_need_a_methods_bound() {
    let (class, mock) = (mocky::class::<MockConvert<u8, u8>>(), MockConvert::<u8, u8>::new());
    class.read.answers(|raw| order("a", raw.len() as u32));
    mock.walk.answers(|pass| pass.0);
    assert_eq!((MockConvert::<u8, u8>::read(&[1, 2]).count, mock.walk(Pass(3))), (2, 3));
    mocky::assert_order!(class.read, mock.walk);
}
