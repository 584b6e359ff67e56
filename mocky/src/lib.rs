//! Mocks and spies for Rust: stub, act, then ask what happened.

#![forbid(unsafe_code)]

pub use mocky_macros::{checked, double, function, isolated, mock, mocky, spy};
pub use mocky_runtime::{
    Call, Class, Cx, Doubles, Entered, Expectation, Function, Gate, Mock, Opaque, Outcome, Recorded, Recorder, Scope,
    Signature, Spy, Timeline, Times, assert_no_other_calls, assert_order, assert_stubs_used, class, clear_calls,
    explain, lenient, matchers, named, property, reset, take_failures, verify,
};

#[doc(hidden)]
pub mod __private {
    pub use mocky_macros::extend;
    pub use mocky_runtime::__private::*;
}
