//! Which stubs compete for a call, and so need a count to be tried oldest first.

use mockall::automock;
use mockall::predicate::{eq, gt, lt};

#[automock]
trait Lift {
    fn call(&self, floor: u8) -> u8;
    fn load(&self) -> u8;
    fn alarm(&self) -> bool;
}

fn empty_lift() -> MockLift {
    let mut lift = MockLift::new();
    lift.expect_load().return_const(0);
    lift
}

#[test]
fn a_helpers_stub_for_the_same_method_comes_first() {
    let mut lift = empty_lift();
    lift.expect_load().return_const(9);
    lift.expect_alarm().return_const(true);
    assert_eq!((lift.load(), lift.alarm()), (0, true));
}

#[test]
fn stubs_on_either_side_of_a_checkpoint_do_not_meet() {
    let mut lift = empty_lift();
    lift.expect_call().return_const(1);
    assert_eq!(lift.call(0), 1);
    lift.checkpoint();
    lift.expect_call().return_const(2);
    assert_eq!(lift.call(0), 2);
}

#[test]
fn never_yields_where_matchers_overlap() {
    let mut lift = MockLift::new();
    lift.expect_call().with(gt(2)).times(0..=0);
    lift.expect_call().with(lt(6)).return_const(1);
    assert_eq!(lift.call(4), 1);
}

#[test]
#[should_panic]
fn never_still_forbids_the_rest() {
    let mut lift = MockLift::new();
    lift.expect_call().with(lt(6)).return_const(1);
    lift.expect_call().with(gt(2)).never();
    lift.call(7);
}

#[test]
fn a_yielding_never_lets_unrelated_stubs_answer() {
    let mut lift = MockLift::new();
    lift.expect_call().with(eq(7)).return_const(7);
    lift.expect_call().with(eq(3)).never();
    lift.expect_call().with(eq(3)).once().return_const(3);
    assert_eq!((lift.call(3), lift.call(7)), (3, 7));
}

#[test]
fn never_keeps_a_matcher_that_meets_no_other() {
    let mut lift = MockLift::new();
    lift.expect_call().with(eq(13)).never();
    lift.expect_call().with(eq(12)).return_const(12);
    assert_eq!(lift.call(12), 12);
}
