//! Each failure of mockall's that a test can expect, in mocky's words.

use std::panic::{AssertUnwindSafe, catch_unwind};

use mocky::matchers::any;
use mocky::{Sequence, mocky};

pub struct Crumb;

#[mocky(strict)]
trait Toaster {
    fn toast(&self, slot: u8, bread: &str);
    fn eject(&self);
    fn sweep(&self, crumb: Crumb);
    fn voltage(socket: u8) -> u8;
}

#[mocky(strict)]
#[allow(dead_code)]
trait Tray<T: 'static> {
    fn slide(&self, by: u8);
}

#[mocky::spy(strict)]
#[allow(dead_code)]
mod fuse {
    pub fn blow(_amps: u8) {}
    pub fn rate(amps: u8) -> u8 { amps }
}

#[test]
#[should_panic(expected = "MockToaster.toast.with(1, any()) expects 2 to 4 calls, but had 1")]
fn too_few() {
    let toaster = MockToaster::new();
    toaster.toast.with(1, any()).times(2..5);
    toaster.toast(1, "rye");
}

#[test]
#[should_panic(expected = "MockTray.slide.when(..) expects at least 1 call, but had 0")]
fn too_few_on_a_generic_mock() {
    MockTray::<u8>::new().slide.when(|by| *by > 1).times(1..);
}

#[test]
#[should_panic(expected = "is one call too many: MockToaster.eject expects 1 call")]
fn too_many() {
    let toaster = MockToaster::new();
    toaster.eject.times(1);
    toaster.eject();
    toaster.eject();
}

#[test]
#[should_panic(expected = "is forbidden")]
fn forbidden_and_caught() {
    let toaster = MockToaster::new();
    toaster.eject.times(0);
    catch_unwind(AssertUnwindSafe(|| toaster.eject())).unwrap_err();
}

#[test]
#[should_panic(expected = "MockToaster.toast(slot: 2, bread: \"rye, dark\") is too ")]
fn out_of_turn() {
    let (toaster, order) = (MockToaster::new(), Sequence::new());
    toaster.eject.times(1).in_sequence(&order);
    toaster.toast.times(1).in_sequence(&order);
    toaster.toast(2, "rye, dark");
}

#[test]
#[should_panic(expected = "add:\n    toaster.sweep.")]
fn unmatched_with_an_argument_that_does_not_print() {
    MockToaster::new().sweep(Crumb);
}

#[test]
#[should_panic(expected = "MockToaster.eject() is ")]
fn unmatched_as_every_stub_is_full() {
    let toaster = MockToaster::new();
    toaster.eject.times(1);
    toaster.eject.times(1);
    (0..3).for_each(|_| toaster.eject());
}

#[test]
#[should_panic(expected = "MockToaster::voltage(socket: 3) has no answer")]
fn unmatched_static() {
    let voltage = mocky::class::<MockToaster>();
    voltage.voltage.with(1).times(..).returns(230);
    MockToaster::voltage(3);
}

#[test]
#[should_panic(expected = "rate(amps: 13) has no answer")]
fn unmatched_function() {
    let rate = fuse::spy_rate();
    rate.with(5).times(..).returns(5);
    fuse::rate(13);
}

#[test]
#[should_panic(expected = "is forbidden: blow expects")]
fn forbidden_function() {
    let blow = fuse::spy_blow();
    blow.times(0);
    fuse::blow(13);
}

#[mocky(strict)]
#[allow(dead_code)]
trait Timer {
    fn set(_minutes: u8);
    fn pick<T: 'static>(crumb: Crumb);
}

static TIMER: std::sync::Mutex<()> = std::sync::Mutex::new(());

#[test]
#[should_panic(expected = "MockTimer::set is called after its guard")]
fn unmatched_after_its_context() {
    let _turn = TIMER.lock();
    {
        let set = mocky::class::<MockTimer>();
        set.set.times(..).returns(());
    }
    MockTimer::set(3);
}

#[test]
#[should_panic(expected = "MockTimer::set(_minutes: 4) has no answer")]
fn unmatched_with_no_context() {
    let _turn = TIMER.lock();
    MockTimer::set(4);
}

#[test]
#[should_panic(expected = "MockTimer::pick is called after its guard")]
fn unmatched_generic_static() {
    {
        let pick = mocky::class::<MockTimer>();
        pick.pick.of::<char>().times(..).returns(());
    }
    MockTimer::pick::<u8>(Crumb);
}

mocky::mock! {
    #[mocky(strict)]
    struct MockRack<T: 'static>;
    impl<T: 'static> MockRack<T> {
        fn hold(item: T);
    }
}

#[test]
#[should_panic(expected = " class.hold.")]
fn unmatched_in_another_class() {
    {
        let hold = mocky::class::<MockRack<u8>>();
        hold.hold.times(..).returns(());
    }
    MockRack::hold(Crumb);
}
