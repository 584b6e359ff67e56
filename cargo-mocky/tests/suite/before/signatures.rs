//! One method for each rule of `survey/mocks/signature.rs`. Its translation only compiles if mocky's macros agree.

use std::ffi::{CStr, CString, OsStr, OsString};
use std::fmt::Display;
use std::future::Future;
use std::path::{Path, PathBuf};
use std::pin::Pin;

use futures::executor::block_on;
use futures::future::{BoxFuture, LocalBoxFuture};
use mockall::{automock, concretize};

type MailBoxFuture<'a, T> = Pin<Box<dyn Future<Output = T> + 'a>>;

#[automock]
trait Arguments {
    fn borrowed(&self, shared: &u8, exclusive: &mut u8) -> u8;
    fn text<T: AsRef<str> + 'static>(&self, text: T) -> usize;
    fn bytes<T: AsRef<[u8]> + 'static>(&self, bytes: T) -> usize;
    fn path<T: AsRef<Path> + 'static>(&self, path: T) -> bool;
    fn os_text<T: AsRef<OsStr> + 'static>(&self, text: T) -> usize;
    fn c_text<T: AsRef<CStr> + 'static>(&self, text: T) -> bool;
    fn converted<T: Into<u64> + 'static>(&self, number: T) -> u64;
    fn callback<F: Fn(u8) -> u8 + 'static>(&self, callback: F) -> u8;
    fn items<I: IntoIterator<Item = u8> + 'static>(&self, items: I) -> u8;
    fn printed<T: Display + 'static>(&self, value: T) -> u8;
    fn returned<T: Into<u64> + 'static>(&self, number: T) -> T;
}

#[test]
fn references_reach_predicates_and_answers() {
    let mut mock = MockArguments::new();
    mock.expect_borrowed().withf(|shared, exclusive| *shared < *exclusive).returning(|shared, exclusive| *shared + *exclusive);
    assert_eq!(mock.borrowed(&1, &mut 2), 3);
}

#[test]
fn a_bound_shows_its_target() {
    let mut mock = MockArguments::new();
    mock.expect_text().returning(|text: String| text.capacity());
    mock.expect_bytes().returning(|bytes: Vec<u8>| bytes.capacity());
    mock.expect_path().returning(|mut path: PathBuf| path.pop());
    mock.expect_os_text().returning(|text: OsString| text.capacity());
    mock.expect_c_text().returning(|text: CString| text.into_bytes().is_empty());
    mock.expect_converted().returning(|number: u64| number + 1);
    assert!(mock.text("a".to_owned()) > 0 && mock.bytes(vec![1]) > 0 && mock.os_text(OsString::from("a")) > 0);
    assert!(mock.path(PathBuf::from("a/b")) && mock.c_text(CString::default()));
    assert_eq!(mock.converted(1u64), 2);
}

#[test]
fn closures_and_iterators_can_be_run() {
    let mut mock = MockArguments::new();
    mock.expect_callback().returning(|callback| callback(1));
    mock.expect_items().returning(|items: Vec<u8>| items.into_iter().sum());
    assert_eq!((mock.callback(|number| number * 2), mock.items(vec![1, 2])), (2, 3));
}

#[test]
fn any_other_type_is_named() {
    let mut mock = MockArguments::new();
    mock.expect_printed::<u8>().returning(|value| value + 1);
    mock.expect_returned::<u8>().returning(|number| number + 1);
    assert_eq!((mock.printed(1u8), mock.returned(2u8)), (2, 3));
}

#[automock(type Pending = BoxFuture<'static, u8>;)]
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
    let mut mock = MockResults::new();
    mock.expect_pinned().returning(|number| Box::pin(async move { number }));
    mock.expect_boxed().returning(|number| Box::pin(async move { number }));
    mock.expect_local().returning(|number| Box::pin(async move { number }));
    mock.expect_aliased().returning(|number| Box::pin(async move { number }));
    mock.expect_opaque().returning(|number| Box::pin(async move { number }));
    mock.expect_associated().returning(|number| Box::pin(async move { number }));
    let outputs = block_on(async {
        [mock.pinned(1).await, mock.boxed(2).await, mock.local(3).await, mock.aliased(4).await, mock.opaque(5).await]
    });
    assert_eq!((outputs, block_on(mock.associated(6))), ([1, 2, 3, 4, 5], 6));
}

#[test]
fn a_borrow_is_lent() {
    let mut mock = MockResults::new();
    mock.expect_name().return_const("ada".into());
    mock.expect_folder().return_const("/home".into());
    mock.expect_list().return_const([1, 2].into());
    mock.expect_counter().return_var(7);
    mock.expect_label().return_const("fixed");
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

#[cfg_attr(test, automock)]
trait Objects {
    #[concretize]
    fn owned<W: Weighed>(&self, item: W) -> u8;
    #[cfg_attr(test, concretize)]
    fn lent<W: Weighed>(&self, item: &W, other: u8) -> u8;
    #[concretize]
    fn changed<W: Weighed>(&self, item: &mut W);
    #[concretize]
    fn names<S: AsRef<str>>(&self, names: &[S]) -> usize;
    #[concretize]
    fn shown<D: Display>(&self, value: D) -> String;
    #[concretize]
    fn visit<F: FnMut(u8)>(&self, visitor: F);
}

#[test]
fn a_concretized_argument_is_a_trait_object() {
    let (mut mock, mut item, mut visited) = (MockObjects::new(), 5, 0);
    mock.expect_owned().withf(|item| doubled(item) == 2).returning(|item| doubled(item));
    mock.expect_lent().withf(|item: &dyn Weighed, _| doubled(item) == 4).returning(|item, _| doubled(item));
    mock.expect_changed().withf(|item| item.grams() == 5).returning(|item| item.trim());
    mock.expect_names().withf(|names| names[0].as_ref() == "a").returning(|names| names.iter().map(|name| name.as_ref().len()).sum());
    mock.expect_shown().returning(|value| value.to_string());
    mock.expect_visit().returning(|visitor| visitor(3));
    mock.changed(&mut item);
    mock.visit(|number| visited = number);
    assert_eq!((mock.owned(1), mock.lent(&2, 0), item, visited), (2, 4, 4, 3));
    assert_eq!((mock.names(&["a", "bc"]), mock.shown(1)), (3, "1".to_owned()));
}
