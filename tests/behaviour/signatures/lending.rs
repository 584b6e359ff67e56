use std::cell::RefCell;
use std::fmt::Display;
use std::pin::Pin;
use std::sync::Arc;

use mocky::mocky;

use crate::support::*;

type Lookup<T> = std::io::Result<T>;

#[derive(Debug, PartialEq)]
struct Word<'t>(&'t str);

#[mocky]
trait Library {
    fn title(&self, id: u8) -> &str;
    fn bytes(&self) -> Option<&[u8]>;
    fn order(&self) -> Lookup<Option<&Order>>;
    fn shared(&self) -> &Arc<()>;
    fn object(&self) -> &dyn Display;
    fn cell(&self) -> &RefCell<u8>;
    fn word(&self) -> &Word<'_>;
    fn parent(&self) -> &Self
    where
        Self: Sized;
    fn shared_mut(&mut self) -> Result<&mut Arc<()>, u8>;
    fn writer(&mut self) -> Option<&mut dyn std::io::Write>;
    fn pinned(self: Pin<&mut Self>) -> &mut [u8];
}

#[test]
fn borrows_of_several_calls_live_together() {
    let library = MockLibrary::new();
    library.title.lends(String::from("any"));
    library.title.with(1).answers_with(|cx, id| cx.lend(format!("#{id}")));
    let titles = [library.title(0), library.title(1)];
    mocky::reset(&library);
    assert_eq!(titles, ["any", "#1"]);
}

#[test]
fn the_borrow_is_wrapped_as_the_result_needs() {
    let library = MockLibrary::new();
    library.bytes.lends(vec![1]);
    library.order.lends(order("tea", 1));
    library.word.lends(Word("a"));
    assert_eq!(
        (library.bytes(), library.order().unwrap(), library.word()),
        (Some(&[1][..]), Some(&order("tea", 1)), &Word("a"))
    );
    assert_eq!(library.bytes.last().returned(), Some(vec![1]));
}

#[test]
fn another_mock_is_lent_for_self() {
    let (library, parent) = (MockLibrary::new(), MockLibrary::new());
    parent.title.returns("parent");
    library.parent.lends(parent);
    assert_eq!(library.parent().title(0), "parent");
}

#[test]
fn what_cannot_be_shared_is_lent_on_its_own_thread() {
    let mut library = MockLibrary::new();
    library.object.lends(Box::new(7));
    library.cell.lends(RefCell::new(8));
    library.writer.lends(Box::new(Vec::new()));
    assert_eq!((library.object().to_string(), *library.cell().borrow()), ("7".into(), 8));
    assert_eq!(library.writer().unwrap().write(b"ab").unwrap(), 2);
    std::thread::scope(|scope| assert!(scope.spawn(|| _ = library.cell()).join().is_err()));
    assert!(mocky::take_failures(&library)[0].contains("another"));
}

#[test]
fn a_mutable_loan_keeps_its_changes_and_stays_with_one_handle() {
    let mut library = MockLibrary::new();
    let mut other = library.clone();
    library.pinned.lends(vec![1]);
    Pin::new(&mut library).pinned()[0] = 2;
    assert_eq!(Pin::new(&mut library).pinned(), [2]);
    assert_call_fails(&library, "another clone", || Pin::new(&mut other).pinned().len());
}

#[test]
fn lent_values_are_freed_with_the_mock() {
    let (mut library, alive) = (MockLibrary::new(), Arc::new(()));
    let captured = Arc::clone(&alive);
    library.shared.lends(Arc::clone(&alive));
    library.shared.nth(1).answers_with(move |cx| cx.lend(Arc::clone(&captured)));
    library.shared_mut.lends(Arc::clone(&alive));
    assert!(Arc::ptr_eq(library.shared(), library.shared()) && library.shared_mut().is_ok());
    drop(library);
    assert_eq!(Arc::strong_count(&alive), 1);
}
