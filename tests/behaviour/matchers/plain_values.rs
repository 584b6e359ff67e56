//! `with` and `==` on the very values that a method takes.

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use mocky::matchers::{any, any_of, contains, is, matching, not, starts_with};

use crate::support::{Order, assert_panics, order, panic_of};

#[derive(Clone, Debug, PartialEq)]
struct Draft<'a>(&'a str);

#[mocky::mocky]
trait Api {
    fn page(&self, cursor: Option<&str>) -> u8;
    fn limit(&self, limit: Option<&u32>) -> u8;
    fn amend(&self, order: Option<&Order>, body: Option<&[u8]>, file: Option<&Path>);
    fn send(&self, headers: &[(&str, &str)]) -> u8;
    fn set(&self, entry: (&str, Option<&u8>), outcome: Result<&str, u8>);
    fn batch(&self, orders: &[&Order], tags: Vec<Option<&str>>, first: &Option<&str>);
    fn tag(&self, tags: &[&str]) -> u8;
    fn first<'a>(&self, text: Option<&'a str>) -> &'a str;
    fn store(&self, key: &str, file: &Path, orders: &[Order], bytes: &[u8]) -> u8;
    fn owned(&self, name: Option<String>, size: Option<u64>, names: Vec<String>);
    fn close(&self, handle: *mut u8, name: Rc<str>, parent: Option<Rc<u8>>, flag: &Cell<bool>) -> u8;
    fn share(&self, value: &Rc<u8>, maybe: Option<&Rc<u8>>, all: &[Rc<u8>]);
    fn count(&self, count: u32, order: Order);
    fn draft(&self, draft: &Draft<'_>);
}

#[test]
fn an_optional_borrow_is_written_borrowed_or_owned() {
    let api = MockApi::new();
    {
        let local = String::from("b");
        api.page.with(Some(local.as_str())).returns(2);
    }
    api.page.with(None::<&str>).returns(0);
    api.page.with(Some("a")).returns(1);
    api.page.with(Some(&String::from("c"))).returns(3);
    api.page.with(Some(String::from("d"))).returns(4);
    api.limit.with(Some(&5)).returns(5);
    api.limit.with(Some(6)).returns(6);
    api.first.with(Some("x")).returns("y");

    assert_eq!([None, Some("a"), Some("b"), Some("c"), Some("d")].map(|cursor| api.page(cursor)), [0, 1, 2, 3, 4]);
    assert_eq!([api.limit(Some(&5)), api.limit(Some(&6))], [5, 6]);
    assert_eq!(api.first(Some("x")), "y");
    api.page.with(&Some(String::from("a"))).assert_once();
    api.page.with(&None::<&str>).assert_once();
    api.page.with(Some("z")).assert_never();
    api.page.with(not(None::<&str>)).assert_times(4);
    api.page.with(any_of([None, Some("a")])).assert_times(2);
    api.page.with(any_of((matching!(None), Some("a"), matching!(Some(text) if text == "b")))).assert_times(3);
    api.page.with(is(|cursor: &Option<String>| cursor.is_some())).assert_times(4);
    assert_panics(r#"expected Some("z")"#, || api.page.with(Some("z")).assert_once());
}

#[test]
fn borrows_match_at_any_depth() {
    let (api, tea) = (MockApi::new(), order("tea", 1));
    api.send.returns(0);
    api.send.with(&[("a", "1")]).returns(1);
    assert_eq!([api.send(&[("a", "1")]), api.send(&[("a", "2")]), api.send(&[])], [1, 0, 0]);
    api.amend(Some(&tea), Some(b"ab"), Some(Path::new("/a")));
    api.set(("k", None), Ok("done"));
    api.batch(&[&tea], vec![None, Some("t")], &Some("f"));

    let headers: &[(&str, &str)] = &[("a", "2")];
    api.send.with(headers).assert_once();
    api.send.with([("a", "1")]).assert_once();
    api.send.with(vec![("a".to_owned(), "1".to_owned())]).assert_once();
    api.send.with([("", ""); 0]).assert_once();
    api.amend.with(Some(&tea), Some(b"ab"), Some(Path::new("/a"))).assert_once();
    api.amend.with(Some(tea.clone()), Some(b"ab".to_vec()), Some(PathBuf::from("/a"))).assert_once();
    api.amend.with(None::<&Order>, None::<&[u8]>, None::<&Path>).assert_never();
    api.set.with(("k", None::<&u8>), Ok::<_, u8>("done")).assert_once();
    api.set.with(("k", Some(&1)), Err::<&str, _>(1)).assert_never();
    api.batch.with(&[&tea], vec![None, Some("t")], &Some("f")).assert_once();
}

#[test]
fn a_stub_outlives_the_borrows_that_it_was_given() {
    let api = MockApi::new();
    {
        let (key, file, orders, bytes) = (String::from("k"), PathBuf::from("/a"), vec![order("tea", 1)], vec![1, 2]);
        api.store.with(key.as_str(), file.as_path(), orders.as_slice(), &bytes[..1]).returns(1);
        api.store.with(not(key.as_str()), file.to_str().unwrap(), any(), any()).returns(2);
        api.store.with(starts_with(&key[..]), any(), any(), &bytes).returns(3);
        api.tag.with(&[key.as_str()]).returns(4);
    }
    let store = |key, bytes| api.store(key, Path::new("/a"), &[order("tea", 1)], bytes);

    assert_eq!([store("k", &[1]), store("other", &[]), store("key", &[1, 2]), api.tag(&["k"])], [1, 2, 3, 4]);
    api.store.with(any(), any(), &[order("jam", 1)][..], &[1, 2][..]).assert_never();
    api.store.with(any(), any(), any(), &[1, 2][..]).assert_once();
    api.tag.with(["k"]).assert_once();
    api.tag.with(contains("k")).assert_once();
}

#[test]
fn owned_arguments_still_infer_what_is_left_open() {
    let api = MockApi::new();
    api.owned(None, Some(5), vec!["a".into()]);

    api.owned.with(None, Some(5), ["a"]).assert_once();
    api.owned.with(&None, &Some(5), vec!["a"]).assert_once();
    api.owned.with(not(Some("a".into())), not(None), "a".split(' ').collect::<Vec<_>>()).assert_once();
    api.owned.with(any(), any(), &["a"][..]).assert_once();
}

#[test]
fn a_matcher_does_not_decide_a_mocks_type_parameter() {
    #[mocky::mocky]
    trait Sink<T> {
        fn put(&self, first: T, second: T) -> u8;
    }

    let sink = MockSink::new();
    sink.put.with(any(), "a").returns(1);
    assert_eq!(sink.put(String::new(), String::from("a")), 1);
}

#[test]
fn pointers_and_rcs_match_by_value() {
    let (api, mut byte, one) = (MockApi::new(), 0, Rc::new(1));
    let (handle, flag) = (&raw mut byte, Cell::new(true));
    api.close.returns(0);
    api.close.with(handle, Rc::from("a"), None, &flag).returns(1);
    api.share(&one, Some(&one), &[Rc::clone(&one)]);

    assert_eq!(api.close(handle, "a".into(), None, &flag), 1);
    assert_eq!(api.close(std::ptr::null_mut(), "a".into(), Some(Rc::clone(&one)), &flag), 0);
    api.close.with(std::ptr::null_mut(), Rc::from("a"), Some(Rc::new(1)), any()).assert_once();
    api.close.with(not(handle), any(), None, any()).assert_never();
    api.share.with(&one, Some(&one), &[Rc::clone(&one)][..]).assert_once();
    api.share.with(Rc::new(2), any(), any()).assert_never();
}

#[test]
fn a_value_that_is_not_send_fails_a_call_from_another_thread() {
    let api = MockApi::new();
    api.share.with(Rc::new(1), any(), any()).times(0);

    std::thread::scope(|scope| scope.spawn(|| api.share(&Rc::new(1), None, &[])).join()).unwrap_err();
    assert!(mocky::take_failures(&api)[0].contains("was written on another thread"));
}

#[test]
fn recorded_values_compare_with_what_was_passed() {
    let api = MockApi::new();
    mocky::lenient(&api);
    _ = (api.page(Some("a")), api.page(None), api.limit(Some(&5)), api.send(&[("a", "1")]), api.tag(&["t"]));

    assert_eq!(api.page.first().cursor, Some("a"));
    assert_eq!(api.page.first().cursor, Some(String::from("a")));
    assert_ne!(api.page.first().cursor, Some("b"));
    let cursor: mocky::Recorded<Option<String>> = api.page.first().cursor;
    assert_eq!(*cursor, Some((&String::from("a")).into()));
    assert_eq!(*api.page.last().cursor, None);
    assert_eq!(api.page.first().cursor.as_deref(), Some("a"));
    assert_eq!(api.limit.last().limit, Some(&5));
    assert!(api.limit.last().limit > Some(4));
    assert_eq!(api.send.last().headers, [("a".into(), "1".into())]);
    let tags: mocky::Recorded<Vec<String>> = api.tag.last().tags;
    assert_eq!(tags, ["t"]);
}

#[test]
fn recorded_values_compare_with_each_other() {
    let api = MockApi::new();
    mocky::lenient(&api);
    for count in [1, 2] {
        api.count(count, order("tea", 1));
        api.store("k", Path::new("/a"), &[order("tea", count)], &[]);
        api.page(Some("a"));
    }

    let (first, last) = (api.store.first(), api.store.last());
    assert!(first.key == last.key && first.file == last.file && first.orders != last.orders);
    assert!(api.count.first().count < api.count.last().count);
    assert_eq!(api.count.first().order, *api.count.last().order);
    assert_eq!(api.page.first().cursor, api.page.last().cursor);
}

#[test]
fn the_advice_for_an_argument_that_borrows_is_true() {
    let api = MockApi::new();
    api.draft(&Draft("a"));

    let message = panic_of(|| api.draft.with(Draft("a")).assert_once());
    assert!(message.contains("borrow") && message.contains("`when(..)`") && !message.contains("derive"), "{message}");
}

#[test]
fn a_value_of_another_type_matches_where_the_two_compare() {
    #[derive(Debug)]
    struct Length(usize);

    impl PartialEq<Length> for String {
        fn eq(&self, other: &Length) -> bool {
            self.len() == other.0
        }
    }

    impl PartialEq<Length> for Order {
        fn eq(&self, other: &Length) -> bool {
            self.item == *other
        }
    }

    let api = MockApi::new();
    api.store.with(Length(1), any(), [Length(3)], b"ab").returns(1);

    assert_eq!(api.store("k", Path::new("/"), &[order("tea", 1)], b"ab"), 1);
    assert_eq!(api.store.last().key, Length(1));
    api.store.with(Length(2), any(), any(), any()).assert_never();
}
