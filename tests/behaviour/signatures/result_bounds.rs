//! Results that are valid types only under their method's `where` clause.

use std::borrow::Cow;
use std::collections::BTreeSet;

use mocky::mocky;

#[derive(Clone, Debug, PartialEq)]
struct Padded<T: Default>(T);

#[derive(Debug, PartialEq)]
struct Sorted<T: Ord + Copy>(Vec<T>);

/// It needs no bound, which a macro cannot see.
#[derive(Clone, Debug, PartialEq)]
struct Plain<T>(T);

#[mocky]
trait Column<T> {
    fn push(&self, value: T);
    fn padded(&self) -> Padded<T>
    where
        T: Default;
    fn merged(&self, other: T, times: u8) -> Option<Padded<T>>
    where
        T: Default;
    async fn sorted(&self) -> Result<Sorted<T>, String>
    where
        T: Ord + Copy;
    fn first(&self) -> Cow<'_, T>
    where
        T: Clone;
    fn tagged<Tag: 'static>(&self, tag: Tag) -> Padded<T>
    where
        T: Default;
    fn plain(&self) -> Plain<T>
    where
        T: Default;
    fn renamed(&self, old: Plain<T>) -> Plain<T>
    where
        T: Default;
    fn named<'a>(&self, name: &'a str) -> Plain<(T, &'a str)>
    where
        T: Default;
    fn held(&self) -> &Plain<T>
    where
        T: Default;
    fn distinct(&self) -> BTreeSet<T>
    where
        T: Ord;
}

#[tokio::test]
async fn such_a_method_is_stubbed_matched_and_logged() {
    let column = MockColumn::<u8>::new();
    column.padded.answers(|| Padded(3));
    column.merged.with(1, 2).answers(|other, times| Some(Padded(other * times)));
    column.sorted.returns_ok(Sorted(vec![1]));
    column.first.returns(Cow::Owned(4));
    column.held.lends(Plain(5));
    column.tagged.of::<char>().returns(Padded(6));

    assert_eq!([column.padded(), column.merged(1, 2).unwrap()], [Padded(3), Padded(2)]);
    assert_eq!(column.sorted().await, Ok(Sorted(vec![1])));
    assert_eq!([*column.first(), column.held().0, column.tagged('a').0], [4, 5, 6]);
    assert_eq!(column.padded.last().returned(), Padded(3));
    assert_eq!(column.merged.last().other, 1);
}

#[test]
fn the_mock_exists_for_a_type_that_lacks_the_bounds() {
    #[derive(Clone, Debug, PartialEq)]
    struct Unordered;

    fn stub<T: Clone + Send + Sync + 'static>(column: &MockColumn<T>, value: T) {
        let first = value.clone();
        column.named.answers(move |name| Plain((first.clone(), name)));
        column.renamed.answers(|old| old);
        column.held.lends(Plain(value.clone()));
        column.plain.answers(move || Plain(value.clone()));
        column.distinct.answers(BTreeSet::new);
    }

    let column = MockColumn::new();
    stub(&column, Unordered);
    column.push(Unordered);

    column.push.with(Unordered).assert_once();
    assert!(column.plain.calls().is_empty());
}

#[mocky]
trait Source {
    type Item;
    fn padded(&self) -> Padded<Self::Item>
    where
        Self::Item: Default;
}

struct Zeros<T>(Vec<T>);

#[mocky]
impl<T: 'static> Zeros<T> {
    fn padded(&self) -> Padded<T>
    where
        T: Default,
    {
        Padded(T::default())
    }
}

#[test]
fn on_an_associated_type_and_an_impl() {
    let source = MockSource::<u8>::new();
    let zeros = MockZeros::<u8>::new();
    source.padded.returns(Padded(1));
    zeros.padded.returns(Padded(2));

    let real = Zeros(vec![1_u8]);
    assert_eq!([source.padded().0, zeros.padded().0, real.padded().0], [1, 2, 0]);
    assert_eq!(real.0, [1]);
}
