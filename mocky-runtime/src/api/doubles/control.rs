//! Changes to whole mocks.

use crate::engine::state::double::{Strictness, with_instances};
use crate::engine::state::slot::{Slot, slots_of};
use crate::typed::mock::doubles::{Doubles, named_by};

/// Resets every recorder, as [`Recorder::reset`](crate::Recorder::reset) does. A class also forgets its instances and
/// their descriptions. Names, strictness, leniency and remembered failures stay.
///
/// ```
/// # #[mocky::mocky] trait Lamp { fn on(&self); }
/// let lamp = MockLamp::new();
/// lamp.on();
/// mocky::reset(&lamp);
/// lamp.on.assert_never();
/// ```
pub fn reset(doubles: impl Doubles) {
    let all = with_instances(&named_by(&doubles));
    all.iter().for_each(|double| double.forget_instances());
    slots_of(&all).iter().for_each(Slot::reset);
}

/// Empties every log, and keeps the stubs.
///
/// ```
/// # #[mocky::mocky] trait Lamp { fn on(&self); }
/// let lamp = MockLamp::new();
/// lamp.on();
/// mocky::clear_calls(&lamp);
/// lamp.on.assert_never();
/// ```
pub fn clear_calls(doubles: impl Doubles) {
    slots_of(&with_instances(&named_by(&doubles))).iter().for_each(Slot::clear_calls);
}

/// Lets a call with no other answer return its type's `Default`, and lets a spy or class guard drop unused.
///
/// ```
/// # #[mocky::mocky] trait Lamp { fn watts(&self) -> u8; }
/// let lamp = MockLamp::new();
/// mocky::lenient(&lamp);
/// assert_eq!(lamp.watts(), 0);
/// ```
pub fn lenient(doubles: impl Doubles) {
    named_by(&doubles).iter().for_each(|double| double.set_strictness(Strictness::Lenient));
}

/// Fails every call that no stub takes, even one that returns `()`, has a provided body, is a constructor or is spied.
///
/// `calls_original()` still runs a body, and a [counted stub](crate::Recorder::times) with no answer still gives `()`,
/// the receiver or a new instance. The last of `strict` and [`lenient`] wins.
///
/// ```should_panic
/// # #[mocky::mocky] trait Lamp { fn on(&self); }
/// let lamp = MockLamp::new();
/// mocky::strict(&lamp);
/// lamp.on();
/// ```
pub fn strict(doubles: impl Doubles) {
    named_by(&doubles).iter().for_each(|double| double.set_strictness(Strictness::Strict));
}

/// Sets [`Recorder::record_values`](crate::Recorder::record_values) on every recorder, and on a class's instances,
/// built or not.
///
/// ```
/// # #[mocky::mocky] trait Lamp { fn dim(&self, percent: u8); }
/// let lamp = MockLamp::new();
/// mocky::record_values(&lamp, false);
/// lamp.dim(50);
/// assert_eq!(mocky::explain(&lamp).to_string(), "1. MockLamp.dim(percent: _)\n");
/// ```
pub fn record_values(doubles: impl Doubles, on: bool) {
    with_instances(&named_by(&doubles)).iter().for_each(|double| double.record_values(on));
}

/// Sets what failures and timelines call a mock.
///
/// ```
/// # #[mocky::mocky] trait Lamp { fn on(&self); }
/// let lamp = MockLamp::new();
/// mocky::named(&lamp, "porch");
/// lamp.on();
/// assert_eq!(mocky::explain(&lamp).to_string(), "1. porch.on()\n");
/// ```
pub fn named(doubles: impl Doubles, name: impl Into<String>) {
    let name = name.into();
    named_by(&doubles).iter().for_each(|double| double.lock().name = Some(name.clone()));
}
