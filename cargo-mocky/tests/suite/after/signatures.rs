//! One method for each rule of `survey/mocks/signature.rs`. Its translation only compiles if mocky's macros agree.

use std::ffi::{CStr, CString, OsStr, OsString};
use std::fmt::Display;
use std::future::Future;
use std::path::{Path, PathBuf};
use std::pin::Pin;

use futures::executor::block_on;
use futures::future::{BoxFuture, LocalBoxFuture};
use mocky::mocky;

type MailBoxFuture<'a, T> = Pin<Box<dyn Future<Output = T> + 'a>>;

#[mocky(strict)]
trait Arguments {
    fn borrowed(&self, shared: &u8, exclusive: &mut u8) -> u8;
    fn text<T: AsRef<str> + 'static>(&self, text: T) -> usize;
    fn bytes<T: AsRef<[u8]> + 'static>(&self, bytes: T) -> usize;
    fn path<T: AsRef<Path> + 'static>(&self, path: T) -> bool;
    fn os_text<T: AsRef<OsStr> + 'static>(&self, text: T) -> usize;
    fn c_text<T: AsRef<CStr> + 'static>(&self, text: T) -> bool;
    fn converted<T: Into<u64> + 'static>(&self, number: T) -> u64;
    fn callback<F: Fn(u8) -> u8 + 'static>(&self, callback: F) -> u8;
    fn items<I: r#IntoIterator<Item = u8> + 'static>(&self, items: I) -> u8;
    fn printed<T: Display + 'static>(&self, value: T) -> u8;
    fn returned<T: Into<u64> + 'static>(&self, number: T) -> T;
}

#[test]
fn references_reach_predicates_and_answers() {
    let mock = MockArguments::new();
    mock.borrowed.when(|&shared, exclusive| { let exclusive = &**exclusive; *shared < *exclusive }).answers(|shared, exclusive| *shared + *exclusive);
    assert_eq!(mock.borrowed(&1, &mut 2), 3);
}

#[test]
fn a_bound_shows_its_target() {
    let mock = MockArguments::new();
    mock.text.answers(|text| text.capacity());
    mock.bytes.answers(|bytes| bytes.capacity());
    mock.path.answers(|mut path| path.pop());
    mock.os_text.answers(|text| text.capacity());
    mock.c_text.answers(|text| text.into_bytes().is_empty());
    mock.converted.answers(|number| number + 1);
    assert!(mock.text("a".to_owned()) > 0 && mock.bytes(vec![1]) > 0 && mock.os_text(OsString::from("a")) > 0);
    assert!(mock.path(PathBuf::from("a/b")) && mock.c_text(CString::default()));
    assert_eq!(mock.converted(1u64), 2);
}

#[test]
fn closures_and_iterators_can_be_run() {
    let mock = MockArguments::new();
    mock.callback.answers(|callback| callback(1));
    mock.items.of().answers(|items: Vec<u8>| items.into_iter().sum());
    assert_eq!((mock.callback(|number| number * 2), mock.items(vec![1, 2])), (2, 3));
}

#[test]
fn any_other_type_is_named() {
    let mock = MockArguments::new();
    mock.printed.of::<u8>().answers(|value| value + 1);
    mock.returned.of::<u8>().answers(|number| number + 1);
    assert_eq!((mock.printed(1u8), mock.returned(2u8)), (2, 3));
}

#[mocky(strict, types(Pending = BoxFuture<'static, u8>))]
trait Results {
    type Pending;
    fn pinned(&self, number: u8) -> Pin<Box<dyn Future<Output = u8>>>;
    fn boxed(&self, number: u8) -> BoxFuture<'static, u8>;
    fn local(&self, number: u8) -> LocalBoxFuture<'static, u8>;
    fn aliased(&self, number: u8) -> MailBoxFuture<'static, u8>;
    fn opaque(&self, number: u8) -> impl Future<Output = u8>;
    fn associated(&self, number: u8) -> Self::Pending;
    fn name(&self) -> &str;
    fn folder(&self) -> &Path;
    fn list(&self) -> &[u8];
    fn counter(&mut self) -> &mut u8;
    fn label(&self) -> &'static str;
}

#[test]
fn a_future_is_stubbed_with_its_output() {
    let mock = MockResults::new();
    mock.pinned.answers(|number| number);
    mock.boxed.answers(|number| number);
    mock.local.answers(|number| number);
    mock.aliased.answers(|number| number);
    mock.opaque.answers(|number| number);
    mock.associated.answers(|number| Box::pin(async move { number }));
    let outputs = block_on(async {
        [mock.pinned(1).await, mock.boxed(2).await, mock.local(3).await, mock.aliased(4).await, mock.opaque(5).await]
    });
    assert_eq!((outputs, block_on(mock.associated(6))), ([1, 2, 3, 4, 5], 6));
}

#[test]
fn a_borrow_is_lent() {
    let mut mock = MockResults::new();
    mock.name.lends::<String>("ada".into());
    mock.folder.lends::<std::path::PathBuf>("/home".into());
    mock.list.lends::<Vec<u8>>([1, 2].into());
    mock.counter.lends(7);
    mock.label.returns("fixed");
    assert_eq!((mock.name(), mock.folder(), mock.list()), ("ada", Path::new("/home"), &[1, 2][..]));
    assert_eq!((*mock.counter(), mock.label()), (7, "fixed"));
}

pub trait Weighed {
    fn grams(&self) -> u8;
    fn trim(&mut self) {}
}

impl Weighed for u8 {
    fn grams(&self) -> u8 { *self }
    fn trim(&mut self) { *self -= 1 }
}

fn doubled(item: &dyn Weighed) -> u8 {
    item.grams() * 2
}

#[cfg_attr(test, mocky(strict))]
trait Objects {
    #[cfg_attr(test, mocky(concrete))]
    fn owned<W: Weighed>(&self, item: W) -> u8;
    #[cfg_attr(test, mocky(concrete))]
    fn lent<W: Weighed>(&self, item: &W, other: u8) -> u8;
    #[cfg_attr(test, mocky(concrete))]
    fn changed<W: Weighed>(&self, item: &mut W);
    #[cfg_attr(test, mocky(concrete))]
    fn names<S: r#AsRef<str>>(&self, names: &[S]) -> usize;
    #[cfg_attr(test, mocky(concrete))]
    fn shown<D: Display>(&self, value: D) -> String;
    #[cfg_attr(test, mocky(concrete))]
    fn visit<F: FnMut(u8)>(&self, visitor: F);
}

#[test]
fn a_concretized_argument_is_a_trait_object() {
    let (mock, mut item, mut visited) = (MockObjects::new(), 5, 0);
    mock.owned.when(|item| doubled(item) == 2).answers(|item| { let item = &*item; doubled(item) });
    mock.lent.when(|item, _| doubled(item) == 4).answers(|item, _| doubled(item));
    mock.changed.when(|item| item.grams() == 5).answers(|item| item.trim());
    mock.names.when(|names| names[0].as_ref() == "a").answers(|names| names.iter().map(|name| name.as_ref().len()).sum());
    mock.shown.answers(|value| value.to_string());
    mock.visit.answers(|mut visitor| visitor(3));
    mock.changed(&mut item);
    mock.visit(|number| visited = number);
    assert_eq!((mock.owned(1), mock.lent(&2, 0), item, visited), (2, 4, 4, 3));
    assert_eq!((mock.names(&["a", "bc"]), mock.shown(1)), (3, "1".to_owned()));
}
