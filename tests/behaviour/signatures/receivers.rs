use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;

use mocky::mocky;

/// # Safety
///
/// It asks nothing; it is `unsafe` to show that the mock implements such a trait.
#[mocky]
unsafe trait Receivers {
    fn owned(self, value: u8) -> u8
    where
        Self: Sized;
    fn boxed(self: Box<Self>, value: u8) -> u8;
    fn counted(self: Rc<Self>, value: u8) -> u8;
    fn shared(self: Arc<Self>, value: u8) -> u8;
    fn borrowed_shared(self: &Arc<Self>, value: u8) -> u8
    where
        Self: Sized;
    fn pinned(self: Pin<&mut Self>, value: u8) -> u8;
    fn pinned_ref(self: Pin<&Self>, value: u8) -> u8;
    fn pinned_box(self: Pin<Box<Self>>, value: u8) -> u8;
    unsafe fn risky(&self, value: u8) -> u8;
    unsafe fn provided(&self, value: u8) -> u8 {
        unsafe { self.risky(value) + 1 }
    }
    fn none(value: u8) -> u8
    where
        Self: Sized;
    #[allow(dead_code)]
    fn unmet(self) -> u8
    where
        Self: Copy;
}

/// Stubs a method to double its argument, and checks the call that follows.
macro_rules! doubles {
    ($mock:ident.$method:ident, $call:expr) => {
        $mock.$method.answers(|value| value * 2);
        assert_eq!($call, 8);
        assert_eq!($mock.$method.last().value, 4);
    };
}

#[test]
fn every_receiver_reaches_the_same_recorders() {
    let mock = MockReceivers::new();
    doubles!(mock.owned, mock.clone().owned(4));
    doubles!(mock.boxed, (Box::new(mock.clone()) as Box<dyn Receivers>).boxed(4));
    doubles!(mock.counted, Rc::new(mock.clone()).counted(4));
    doubles!(mock.shared, Arc::new(mock.clone()).shared(4));
    doubles!(mock.borrowed_shared, Arc::new(mock.clone()).borrowed_shared(4));
    doubles!(mock.pinned, Pin::new(&mut mock.clone()).pinned(4));
    doubles!(mock.pinned_ref, Pin::new(&mock).pinned_ref(4));
    doubles!(mock.pinned_box, Box::pin(mock.clone()).pinned_box(4));
}

#[test]
fn an_unsafe_method_is_stubbed_like_any_other() {
    let mock = MockReceivers::new();
    doubles!(mock.risky, unsafe { mock.risky(4) });
    assert_eq!(unsafe { mock.provided(1) }, 3);
}

#[test]
fn a_method_with_no_receiver_belongs_to_the_class() {
    let class = mocky::class::<MockReceivers>();
    doubles!(class.none, MockReceivers::none(4));
}
