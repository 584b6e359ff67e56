//! What must survive the way through a method's adapter: lifetimes, the caller's location and the order of drops.

use std::cell::Cell;
use std::panic::Location;
use std::str::FromStr;
use std::sync::Once;

use futures::executor::block_on;
use futures::future::BoxFuture;
use mocky::{Opaque, Outcome, mocky};

use crate::support::panic_of;

struct Settings;

#[mocky]
#[allow(dead_code)]
impl Settings {
    // Nothing says that `T` outlives the borrow.
    fn get<T: FromStr>(&self, _key: u8) -> BoxFuture<'_, Option<T>> {
        Box::pin(async { None })
    }
}

#[test]
fn a_future_may_outlive_its_output_type() {
    let settings = MockSettings::new();
    settings.get.returns(Some(Opaque::parsed("8")));
    assert_eq!(block_on(settings.get::<u8>(1)), Some(8));
}

#[mocky]
trait Desk {
    fn common(&self) -> u8;
    fn generic<T: FromStr>(&self) -> T;
    fn place(&self, _label: impl AsRef<str>) -> u32;
    fn close(self, _label: impl AsRef<str>) -> u8;
}

struct Real;

impl Desk for Real {
    fn common(&self) -> u8 {
        0
    }

    fn generic<T: FromStr>(&self) -> T {
        unimplemented!()
    }

    #[track_caller]
    fn place(&self, _: impl AsRef<str>) -> u32 {
        Location::caller().line()
    }

    fn close(self, _: impl AsRef<str>) -> u8 {
        0
    }
}

/// The line of this file that the panic of `call` points at.
fn line_of_panic<R>(call: impl FnOnce() -> R) -> Option<u32> {
    thread_local!(static LINE: Cell<Option<u32>> = const { Cell::new(None) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let previous = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            LINE.set(panic.location().filter(|place| place.file() == file!()).map(Location::line));
            previous(panic);
        }));
    });
    panic_of(call);
    LINE.take()
}

#[test]
fn a_failure_inside_an_adapter_points_at_the_call() {
    let desk = MockDesk::new();
    assert_eq!(line_of_panic(|| desk.common()), Some(line!()));
    assert_eq!(line_of_panic(|| desk.generic::<u8>()), Some(line!()));
    desk.generic.returns(Opaque::parsed("no number"));
    assert_eq!(line_of_panic(|| desk.generic::<u8>()), Some(line!()));
    assert_eq!(mocky::take_failures(&desk).len(), 3);
}

#[test]
fn a_wrapped_method_sees_its_caller() {
    assert_eq!(MockDesk::wrapping(Real).place("here"), line!());
}

#[test]
fn a_consumed_mock_drops_after_its_result_is_logged() {
    let desk = MockDesk::new();
    let close = desk.close.clone();
    desk.close.answers(|_| 1);
    desk.common.times(1).returns(0);
    assert!(panic_of(|| desk.close("now")).contains("common"));
    assert_eq!(close.call(0).outcome(), Outcome::Returned);
}
