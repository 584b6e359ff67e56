//! Helpers for tests of failures, and a trait for tests that need no special one.

use std::panic::{AssertUnwindSafe, catch_unwind};

use mocky::Doubles;

/// The message that `action` panics with.
#[track_caller]
pub fn panic_of<R>(action: impl FnOnce() -> R) -> String {
    let Err(payload) = catch_unwind(AssertUnwindSafe(action)) else { panic!("it did not panic") };
    payload.downcast_ref::<String>().cloned().unwrap_or_else(|| payload.downcast_ref::<&str>().unwrap().to_string())
}

#[track_caller]
pub fn assert_panics<R>(expected: &str, action: impl FnOnce() -> R) {
    let message = panic_of(action);
    assert!(message.contains(expected), "`{expected}` is not in:\n{message}");
}

/// The message of the one failure that `call` raises and leaves on `doubles`.
#[track_caller]
pub fn failure_of<R>(doubles: impl Doubles, call: impl FnOnce() -> R) -> String {
    let message = panic_of(call);
    assert_eq!(mocky::take_failures(doubles), [message.as_str()]);
    message
}

#[track_caller]
pub fn assert_call_fails<R>(doubles: impl Doubles, expected: &str, call: impl FnOnce() -> R) {
    let message = failure_of(doubles, call);
    assert!(message.contains(expected), "`{expected}` is not in:\n{message}");
}

#[derive(Clone, Debug, PartialEq)]
pub struct Order {
    pub item: String,
    pub count: u32,
}

pub fn order(item: &str, count: u32) -> Order {
    Order { item: item.into(), count }
}

#[mocky::mocky]
pub trait Shop: Send + Sync {
    fn price(&self, id: u32) -> u32;
    fn place(&self, customer: &str, order: &Order);
    fn stock(&self, item: &str) -> Result<u32, String>;
    fn open(&self) -> std::io::Result<Order>;
    fn total(&self, id: u32, count: u32) -> u32 {
        self.price(id) * count
    }
}
