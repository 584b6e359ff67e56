//! Assertions on whole mocks.

use crate::engine::checks::assertions::{minimums_are_met, no_earlier_failure, no_other_calls, stubs_are_used};
use crate::engine::checks::counted::Occasion;
use crate::typed::failing::raise::OrFail;
use crate::typed::mock::doubles::{Doubles, named_by};

/// Raises now any failure that happened inside a call and was caught, or happened on another thread, and then
/// fails if a [counted stub](crate::Recorder::times) lacks its minimum.
///
/// ```should_panic
/// let level = mocky::function!(fn() -> u8);
/// let _swallowed = std::thread::spawn(level.as_fn()).join();
/// mocky::verify(&level);
/// ```
#[track_caller]
pub fn verify(doubles: impl Doubles) {
    let doubles = named_by(&doubles);
    no_earlier_failure(&doubles).or_raise();
    minimums_are_met(&doubles, Occasion::Verify).or_raise();
}

/// Takes the messages of the remembered failures, so that they are not raised again.
///
/// ```
/// let level = mocky::function!(fn() -> u8);
/// assert!(std::thread::spawn(level.as_fn()).join().is_err());
/// assert!(mocky::take_failures(&level)[0].contains("has no answer"));
/// ```
pub fn take_failures(doubles: impl Doubles) -> Vec<String> {
    let mut messages = Vec::new();
    for double in named_by(&doubles) {
        let failures = std::mem::take(&mut double.lock().failures);
        messages.extend(failures.iter().filter_map(|failure| failure.take()));
    }
    messages
}

/// Fails unless each logged call was covered by an assertion that passed, or taken by a counted stub or an expectation.
///
/// ```
/// let send = mocky::function!(fn(to: &str));
/// send.as_fn()("ada");
/// send.with("ada").assert_once();
/// mocky::assert_no_other_calls(&send);
/// ```
#[track_caller]
pub fn assert_no_other_calls(doubles: impl Doubles) {
    no_other_calls(&named_by(&doubles)).or_raise();
}

/// Fails if a stub has answered no call.
///
/// ```
/// let level = mocky::function!(fn() -> u8);
/// level.returns(3);
/// level.as_fn()();
/// mocky::assert_stubs_used(&level);
/// ```
#[track_caller]
pub fn assert_stubs_used(doubles: impl Doubles) {
    stubs_are_used(&named_by(&doubles)).or_raise();
}
