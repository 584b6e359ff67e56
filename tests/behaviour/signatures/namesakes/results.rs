//! Types that are named like a `Result`.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::io;

use mocky::{Opaque, mocky};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct QueryResult<T>(T);

#[derive(Clone, Debug, PartialEq)]
struct Result<A, B>(A, B);

#[mocky]
trait Index {
    fn find(&self, text: &str) -> QueryResult<&str>;
    fn find_all(&self) -> Option<QueryResult<Vec<Cow<'_, str>>>>;
    async fn find_later(&self) -> QueryResult<&dyn Display>;
    fn score(&self) -> Result<Cow<'_, str>, u8>;
    fn store(&self, found: QueryResult<&str>) -> usize;
    fn read(&self) -> io::Result<&str>;
    fn edit(&mut self) -> io::Result<&mut dyn Debug>;
}

#[tokio::test]
async fn a_struct_that_borrows_is_not_taken_apart() {
    let index = MockIndex::new();
    index.find.returns(QueryResult("hit"));
    index.find_all.returns(Some(QueryResult(vec!["a".into()])));
    index.find_later.answers(|| QueryResult(&7));
    index.score.returns(Result("b".into(), 2));
    index.store.answers(|found| found.0.len());

    assert_eq!(index.find("h"), QueryResult("hit"));
    assert_eq!(index.find_all(), Some(QueryResult(vec!["a".into()])));
    assert_eq!(index.find_later().await.0.to_string(), "7");
    assert_eq!(index.score(), Result("b".into(), 2));
    assert_eq!(index.store(QueryResult("abc")), 3);
    assert_eq!(format!("{:?}", index.store.last().found), r#"QueryResult("abc")"#);
}

#[test]
fn an_alias_is_still_a_result() {
    let mut index = MockIndex::new();
    index.read.returns_ok("text");
    index.edit.answers(|| Ok(Box::leak(Box::new(1))));

    assert_eq!(index.read().unwrap(), "text");
    assert_eq!(format!("{:?}", index.edit().unwrap()), "1");
}

type LookupResult<T> = io::Result<Option<T>>;

#[mocky]
trait Cache {
    fn get<T: 'static>(&self) -> QueryResult<T>;
    async fn lookup<T: 'static>(&self) -> Option<LookupResult<T>>;
    fn load<T: Default>(&self) -> io::Result<(Box<T>, Cow<'_, str>)>;
}

#[tokio::test]
async fn the_compiler_says_whether_a_generic_result_is_one() {
    let cache = MockCache::new();
    cache.get.of::<u8>().returns(QueryResult(1));
    cache.lookup.of::<u8>().answers(|| Some(Ok(Some(2))));
    cache.load.returns_ok((Box::new(Opaque::default()), "key".into()));

    assert_eq!(cache.get::<u8>(), QueryResult(1));
    assert_eq!(cache.lookup::<u8>().await.unwrap().unwrap(), Some(2));
    assert_eq!(cache.load::<u8>().unwrap(), (Box::new(0), "key".into()));
}

#[test]
#[should_panic = "its stub's `QueryResult<Opaque>` into its result, because that is no `Result`"]
fn an_opaque_in_a_struct_fails_the_call_and_not_the_build() {
    let cache = MockCache::new();
    cache.get.answers(|| QueryResult(Opaque::default()));
    cache.get::<u8>();
}

mod pages {
    use super::QueryResult;

    #[mocky::mocky]
    pub trait Pages {
        fn first<T: Default>(&self) -> r#QueryResult<T>;
        fn titles(&self) -> r#QueryResult<impl Iterator<Item = u8>>;
        fn count(&self) -> QueryResult<u8>;
        fn cursor(&mut self) -> std::io::Result<&mut dyn std::fmt::Debug>;
    }
}

#[mocky(extends(pages::Pages))]
trait Book: pages::Pages {}

#[test]
fn a_raw_name_is_no_result_in_a_subtrait_either() {
    use pages::Pages;

    let mut book = MockBook::new();
    book.first.returns(Opaque::default());
    book.titles.answers(|| QueryResult(Box::new([1, 2].into_iter())));
    book.cursor.answers(|| Ok(Box::leak(Box::new(1))));

    assert_eq!(book.first::<u8>(), QueryResult(0));
    assert_eq!(book.titles().0.sum::<u8>(), 3);
    assert_eq!(format!("{:?}", book.cursor().unwrap()), "1");
}

#[test]
#[should_panic = "QueryResult<u8>"]
fn a_failure_calls_an_inherited_result_by_its_name() {
    pages::Pages::count(&MockBook::new());
}
