//! What a spy or class must notice, and what it must leave as it is.

use std::panic::{Location, catch_unwind};

use expect_test::expect;
use mocky::{class, mocky, spy};

use crate::support::*;

#[mocky]
trait Flags {
    fn is_enabled() -> bool {
        false
    }
    fn reload() {}
}

#[spy]
fn tax(cents: u32) -> u32 {
    assert!(cents < 1000);
    cents / 5
}

#[test]
fn a_call_that_comes_after_its_counted_answer_has_dropped_fails() {
    class::<MockFlags>().is_enabled.times(..).returns(true);
    MockFlags::reload();
    check(
        &panic_of(MockFlags::is_enabled),
        &expect![[r#"
        MockFlags::is_enabled is called after its guard from HERE has dropped, so the answer on that guard never applied. Bind the guard with `let` so that it outlives the code under test; if this call should not take the answer, use `mocky::lenient`"#]],
    );

    spy_tax().times(..2).returns(1);
    assert_panics("tax is called after its guard", || tax(5));
}

#[test]
fn a_counted_answer_may_go_unused_where_that_is_no_mistake() {
    class::<MockFlags>().is_enabled.times(..).returns(true);
    let flags = class::<MockFlags>();
    flags.is_enabled.times(..).returns(true);
    assert!(MockFlags::is_enabled());
    drop(flags);
    assert!(!MockFlags::is_enabled());

    let spy = spy_tax();
    spy.times(..).returns(9);
    mocky::lenient(spy);
    assert_eq!(tax(5), 1);
}

#[test]
fn the_real_code_s_assertion_is_no_failure_of_the_test() {
    let spy = spy_tax();
    spy.answers_with(|cx, cents| cx.original(cents));
    assert_panics("cents < 1000", || tax(5000));
    assert_eq!(mocky::take_failures(&spy), [""; 0]);

    spy.answers_with(|cx, cents| {
        assert!(catch_unwind(std::panic::AssertUnwindSafe(|| cx.original(cents))).is_ok());
        0
    });
    assert_panics("is_ok", || tax(5000));
    assert_eq!(mocky::take_failures(&spy).len(), 1);
}

trait Locate {
    #[track_caller]
    fn line(&self) -> u32;
    #[track_caller]
    fn place(&self) -> (&'static str, u32);
    fn address(&self, depth: usize) -> usize;
}

struct Here;

#[spy]
impl Locate for Here {
    fn line(&self) -> u32 {
        Location::caller().line()
    }

    fn place(&self) -> (&'static str, u32) {
        (Location::caller().file(), Location::caller().line())
    }

    /// The address of a variable in the innermost of `depth` frames.
    fn address(&self, depth: usize) -> usize {
        let local = std::hint::black_box(depth);
        std::hint::black_box(if depth == 0 { std::ptr::from_ref(&local).addr() } else { self.address(depth - 1) })
    }
}

#[test]
fn a_spy_keeps_the_caller_where_only_the_trait_asks_for_it() {
    assert_eq!((Here.line(), Here.place().1), (line!(), line!()));
    let line = Here::spy_line();
    let _place = Here::spy_place();
    assert_eq!((Here.line(), Here.place().1), (line!(), line!()));
    assert_eq!(line.first().location().line(), line!() - 1);
}

#[test]
fn that_leaves_the_frame_of_a_recursive_method_small() {
    let frame = Here.address(1).abs_diff(Here.address(101)) / 100;
    assert!(frame <= 256, "{frame} bytes");
}
