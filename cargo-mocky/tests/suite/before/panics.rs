//! Each failure of mockall's that a test can expect, in mocky's words.

use std::panic::{AssertUnwindSafe, catch_unwind};

use mockall::predicate::{always, eq};
use mockall::{Sequence, automock};

pub struct Crumb;

#[automock]
trait Toaster {
    fn toast(&self, slot: u8, bread: &str);
    fn eject(&self);
    fn sweep(&self, crumb: Crumb);
    fn voltage(socket: u8) -> u8;
}

#[automock]
#[allow(dead_code)]
trait Tray<T: 'static> {
    fn slide(&self, by: u8);
}

#[automock]
#[allow(dead_code)]
mod fuse {
    pub fn blow(_amps: u8) {}
    pub fn rate(amps: u8) -> u8 { amps }
}

#[test]
#[should_panic(expected = "MockToaster::toast: Expectation(var == 1, true) called 1 time(s) which is fewer than expected 2")]
fn too_few() {
    let mut toaster = MockToaster::new();
    toaster.expect_toast().with(eq(1), always()).times(2..5).return_const(());
    toaster.toast(1, "rye");
}

#[test]
#[should_panic(expected = "MockTray::slide: Expectation(<function>) called 0 time(s) which is fewer than expected 1")]
fn too_few_on_a_generic_mock() {
    MockTray::<u8>::new().expect_slide().withf(|by| *by > 1).times(1..).return_const(());
}

#[test]
#[should_panic(expected = "MockToaster::eject: Expectation(<anything>) called 2 times which is more than the expected 1")]
fn too_many() {
    let mut toaster = MockToaster::new();
    toaster.expect_eject().once().return_const(());
    toaster.eject();
    toaster.eject();
}

#[test]
#[should_panic(expected = "which is more than expected 0")]
fn forbidden_and_caught() {
    let mut toaster = MockToaster::new();
    toaster.expect_eject().never();
    catch_unwind(AssertUnwindSafe(|| toaster.eject())).unwrap_err();
}

#[test]
#[should_panic(expected = "MockToaster::toast(2, \"rye, dark\"): Method sequence violation")]
fn out_of_turn() {
    let (mut toaster, mut order) = (MockToaster::new(), Sequence::new());
    toaster.expect_eject().once().in_sequence(&mut order).return_const(());
    toaster.expect_toast().once().in_sequence(&mut order).return_const(());
    toaster.toast(2, "rye, dark");
}

#[test]
#[should_panic(expected = "MockToaster::sweep(?): No matching expectation found")]
fn unmatched_with_an_argument_that_does_not_print() {
    MockToaster::new().sweep(Crumb);
}

#[test]
#[should_panic(expected = "MockToaster::eject(): No matching expectation found")]
fn unmatched_as_every_stub_is_full() {
    let mut toaster = MockToaster::new();
    toaster.expect_eject().once().return_const(());
    toaster.expect_eject().once().return_const(());
    (0..3).for_each(|_| toaster.eject());
}

#[test]
#[should_panic(expected = "MockToaster::voltage(3): No matching expectation found")]
fn unmatched_static() {
    let voltage = MockToaster::voltage_context();
    voltage.expect().with(eq(1)).return_const(230);
    MockToaster::voltage(3);
}

#[test]
#[should_panic(expected = "mock_fuse::rate(13): No matching expectation found")]
fn unmatched_function() {
    let rate = mock_fuse::rate_context();
    rate.expect().with(eq(5)).return_const(5);
    mock_fuse::rate(13);
}

#[test]
#[should_panic(expected = "blow: Expectation(<anything>) called 1 time(s) which is more than expected 0")]
fn forbidden_function() {
    let blow = mock_fuse::blow_context();
    blow.expect().never();
    mock_fuse::blow(13);
}

#[automock]
#[allow(dead_code)]
trait Timer {
    fn set(_minutes: u8);
    fn pick<T: 'static>(crumb: Crumb);
}

static TIMER: std::sync::Mutex<()> = std::sync::Mutex::new(());

#[test]
#[should_panic(expected = "MockTimer::set(3): No matching expectation found")]
fn unmatched_after_its_context() {
    let _turn = TIMER.lock();
    {
        let set = MockTimer::set_context();
        set.expect().return_const(());
    }
    MockTimer::set(3);
}

#[test]
#[should_panic(expected = "MockTimer::set(4): No matching expectation found")]
fn unmatched_with_no_context() {
    let _turn = TIMER.lock();
    MockTimer::set(4);
}

#[test]
#[should_panic(expected = "MockTimer::pick(?): No matching expectation found")]
fn unmatched_generic_static() {
    {
        let pick = MockTimer::pick_context();
        pick.expect::<char>().return_const(());
    }
    MockTimer::pick::<u8>(Crumb);
}

mockall::mock! {
    Rack<T: 'static> {
        fn hold(item: T);
    }
}

#[test]
#[should_panic(expected = "MockRack::hold(?): No matching expectation found")]
fn unmatched_in_another_class() {
    {
        let hold = MockRack::<u8>::hold_context();
        hold.expect().return_const(());
    }
    MockRack::hold(Crumb);
}
