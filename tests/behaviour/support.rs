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

/// Compares a message with every place in the caller's file written as `HERE`, so that edits do not move the snapshots.
#[track_caller]
pub fn check(message: &str, expected: &expect_test::Expect) {
    let mut pieces = message.split(std::panic::Location::caller().file());
    let first = pieces.next().unwrap_or_default().to_owned();
    let without_position = |piece: &str| {
        let position = piece.len() - piece.trim_start_matches(|c: char| c == ':' || c.is_ascii_digit()).len();
        piece[piece[..position].trim_end_matches(':').len()..].to_owned()
    };
    expected.assert_eq(&pieces.fold(first, |text, piece| text + "HERE" + &without_position(piece)));
}

/// Runs `test` as the harness would, on a thread of its own, and gives what it fails with.
#[track_caller]
pub fn failure_of_test<R: Send + 'static>(test: fn() -> R) -> String {
    let ending = std::thread::spawn(test).join();
    panic_of(|| ending.unwrap_or_else(|payload| std::panic::resume_unwind(payload)))
}

#[track_caller]
pub fn assert_test_fails<R: Send + 'static>(expected: &str, test: fn() -> R) {
    let message = failure_of_test(test);
    assert!(message.contains(expected), "`{expected}` is not in:\n{message}");
}

/// Runs `work` on another thread, and ignores how that ends.
pub fn elsewhere<R: Send>(work: impl FnOnce() -> R + Send) {
    std::thread::scope(|scope| _ = scope.spawn(work).join());
}
