//! Which stubs compete for a call, and so need a count to be tried oldest first.

use mocky::mocky;
use mocky::matchers::within;

#[mocky(strict)]
trait Lift {
    fn call(&self, floor: u8) -> u8;
    fn load(&self) -> u8;
    fn alarm(&self) -> bool;
}

fn empty_lift() -> MockLift {
    let lift = MockLift::new();
    lift.load.times(..).returns(0);
    lift
}

#[test]
fn a_helpers_stub_for_the_same_method_comes_first() {
    let lift = empty_lift();
    lift.load.times(..).returns(9);
    lift.alarm.returns(true);
    assert_eq!((lift.load(), lift.alarm()), (0, true));
}

#[test]
fn stubs_on_either_side_of_a_checkpoint_do_not_meet() {
    let lift = empty_lift();
    lift.call.returns(1);
    assert_eq!(lift.call(0), 1);
    mocky::verify(&lift);
    mocky::reset(&lift);
    lift.call.returns(2);
    assert_eq!(lift.call(0), 2);
}

#[test]
fn never_yields_where_matchers_overlap() {
    let lift = MockLift::new();
    lift.call.times(0..=0);
    lift.call.with(within(..6)).times(..).returns(1);
    assert_eq!(lift.call(4), 1);
}

#[test]
#[should_panic]
fn never_still_forbids_the_rest() {
    let lift = MockLift::new();
    lift.call.with(within(..6)).times(..).returns(1);
    lift.call.times(0);
    lift.call(7);
}

#[test]
fn a_yielding_never_lets_unrelated_stubs_answer() {
    let lift = MockLift::new();
    lift.call.with(7).times(..).returns(7);
    lift.call.times(0);
    lift.call.with(3).times(1).returns(3);
    assert_eq!((lift.call(3), lift.call(7)), (3, 7));
}

#[test]
fn never_keeps_a_matcher_that_meets_no_other() {
    let lift = MockLift::new();
    lift.call.with(13).times(0);
    lift.call.with(12).returns(12);
    assert_eq!(lift.call(12), 12);
}
