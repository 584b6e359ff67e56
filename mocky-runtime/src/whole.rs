//! Operations on whole mocks. They are free functions so that no method name is reserved.

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use crate::double::{Double, Role, distinct};
use crate::failure;
use crate::report::text::counted;
use crate::report::{self, Report};
use crate::signature::for_each_arity;
use crate::table::Tier;
use crate::table::watcher::Duty;
use crate::timeline::Timeline;

/// A mock, a class or spy guard or a lone recorder; or a reference, pointer, tuple or list of them.
///
/// ```
/// let (open, close) = (mocky::function!(fn()), mocky::function!(fn()));
/// mocky::verify(&open);
/// mocky::verify((&open, &close));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a mock, a class or a spy",
    note = "pass `&mock`, `&class`, `&spy`, or a tuple of them; one recorder has methods of its own, such as `reset()`"
)]
pub trait Doubles {
    #[doc(hidden)]
    fn __gather(&self, into: &mut Gathered);
}

/// The cores behind a [`Doubles`].
pub struct Gathered(pub(crate) Vec<Arc<Double>>);

impl Gathered {
    /// Adds a handle's core.
    pub fn add(&mut self, handle: &crate::handle::Handle) {
        self.0.push(Arc::clone(&handle.double));
    }
}

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<T: Doubles + ?Sized> Doubles for $pointer {
            fn __gather(&self, into: &mut Gathered) {
                T::__gather(self, into);
            }
        }
    )*};
}

pointers!(&T, &mut T, Box<T>, Arc<T>, std::rc::Rc<T>);

macro_rules! lists {
    ($([$($generics:tt)*] $list:ty),*) => {$(
        impl<T: Doubles, $($generics)*> Doubles for $list {
            fn __gather(&self, into: &mut Gathered) {
                self.iter().for_each(|one| one.__gather(into));
            }
        }
    )*};
}

lists!([] [T], [] Vec<T>, [const N: usize] [T; N]);

macro_rules! tuples {
    // An assertion on no mocks would always pass.
    () => {};
    ($(($one:ident $_matcher:ident $name:ident $_how:ident))+) => {
        impl<$($one: Doubles),+> Doubles for ($($one,)+) {
            fn __gather(&self, into: &mut Gathered) {
                let ($($name,)+) = self;
                $($name.__gather(into);)+
            }
        }
    };
}

for_each_arity!(tuples);

fn named_by(doubles: &dyn Doubles) -> Vec<Arc<Double>> {
    let mut gathered = Gathered(Vec::new());
    doubles.__gather(&mut gathered);
    gathered.0
}

/// Each double once, with every class followed by its instances.
pub(crate) fn gather(doubles: &dyn Doubles) -> Vec<Arc<Double>> {
    let mut all = Vec::new();
    for double in named_by(doubles) {
        let instances = if let Role::Class(_) = double.role { double.instances().all() } else { Vec::new() };
        all.push(double);
        all.extend(instances);
    }
    distinct(all)
}

/// As [`gather`], after the checks that come before any assertion.
#[track_caller]
fn gather_to_assert(doubles: &dyn Doubles) -> Vec<Arc<Double>> {
    verify_all(doubles);
    for double in named_by(doubles) {
        double.notice_query();
    }
    gather(doubles)
}

/// Resets every recorder, as [`Recorder::reset`](crate::Recorder::reset) does. A class also forgets its instances and
/// their descriptions. Names, leniency and remembered failures stay.
///
/// ```
/// # #[mocky::mocky] trait Lamp { fn on(&self); }
/// let lamp = MockLamp::new();
/// lamp.on();
/// mocky::reset(&lamp);
/// lamp.on.assert_never();
/// ```
pub fn reset(doubles: impl Doubles) {
    for double in gather(&doubles) {
        if let Role::Class(_) = double.role {
            let forgotten = std::mem::take(&mut *double.instances());
            drop(forgotten);
        }
        double.slots().iter().for_each(|slot| slot.reset());
    }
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
    gather(&doubles).iter().flat_map(Double::slots).for_each(|slot| slot.clear_calls());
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
    named_by(&doubles).iter().for_each(|double| double.lock().lenient = true);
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
    named_by(&doubles).iter().for_each(|double| double.lock().rare().name = Some(name.clone()));
}

/// Raises now any failure that happened inside a call and was caught, or happened on another thread.
///
/// ```should_panic
/// let level = mocky::function!(fn() -> u8);
/// let _swallowed = std::thread::spawn(level.as_fn()).join();
/// mocky::verify(&level);
/// ```
#[track_caller]
pub fn verify(doubles: impl Doubles) {
    verify_all(&doubles);
}

#[track_caller]
fn verify_all(doubles: &dyn Doubles) {
    failure::raise_again(&named_by(doubles).iter().flat_map(|double| double.failures()).collect::<Vec<_>>());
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
        let failures = std::mem::take(&mut double.lock().rare().failures);
        messages.extend(failures.iter().filter_map(|failure| failure.take()));
    }
    messages
}

/// Fails unless each logged call was covered by an assertion that passed, or counted by an expectation.
///
/// ```
/// let send = mocky::function!(fn(to: &str));
/// send.as_fn()("ada");
/// send.with("ada").assert_once();
/// mocky::assert_no_other_calls(&send);
/// ```
#[track_caller]
pub fn assert_no_other_calls(doubles: impl Doubles) {
    assert_covered(&doubles);
}

#[track_caller]
fn assert_covered(doubles: &dyn Doubles) {
    let doubles = gather_to_assert(doubles);
    let (mut uncovered, mut covered_copies) = (HashSet::new(), Vec::new());
    for slot in doubles.iter().flat_map(Double::slots) {
        slot.require_whole_log();
        let is_copy = slot.double.is_construction_copy(slot.method);
        slot.with_table(|table| {
            let rows =
                (0..table.log.len()).filter(|row| table.log.is_asserted(*row) == is_copy).map(|row| table.log.seq(row));
            if is_copy { covered_copies.extend(rows) } else { uncovered.extend(rows) }
        });
    }
    for seq in covered_copies {
        uncovered.remove(&seq);
    }
    if uncovered.is_empty() {
        return;
    }
    let timeline = Timeline::latest(&doubles, usize::MAX, u64::MAX);
    let calls = timeline.events.iter().filter(|event| uncovered.contains(&event.entry.seq)).map(ToString::to_string);
    let report =
        Report::new(format!("expected no other calls, but no assertion covers {}", counted(uncovered.len(), "call")));
    failure::raise(&report.section("not covered", uncovered.len(), calls).finish());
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
    assert_used(&doubles);
}

#[track_caller]
fn assert_used(doubles: &dyn Doubles) {
    let (mut unused, mut shared_and_used) = (Vec::new(), HashSet::new());
    for slot in gather_to_assert(doubles).iter().flat_map(Double::slots) {
        slot.with_table(|table| {
            for ranked in table.stubs.iter().filter(|ranked| ranked.rank.tier < Tier::Property) {
                match (ranked.used, ranked.rank.inherited) {
                    (false, inherited) => unused.push((slot.clone(), Arc::clone(&ranked.stub), inherited)),
                    (true, true) => drop(shared_and_used.insert(ranked.stub.source.location)),
                    (true, false) => {}
                }
            }
            shared_and_used.extend(table.extras.iter().flat_map(|extras| &extras.spent).map(|source| source.location));
            unused.extend(table.watchers().iter().filter_map(|watcher| match &watcher.duty {
                Duty::Nth(nth) if !nth.used.load(Ordering::Relaxed) => {
                    Some((slot.clone(), Arc::clone(&nth.stub), nth.inherited))
                }
                _ => None,
            }));
        });
    }
    // What `class.every` wrote is used if any instance used it.
    unused.retain(|(_, stub, inherited)| !(*inherited && shared_and_used.contains(stub.source.location)));
    if unused.is_empty() {
        return;
    }
    let stubs = unused
        .iter()
        .map(|(slot, stub, _)| report::call::written(stub.source, &format!("{}{}", slot.label(), stub.narrowing)));
    let report =
        Report::new(format!("expected every stub to be used, but {} answered no call", counted(unused.len(), "stub")));
    failure::raise(&report.section("remove these, or check why they did not apply", unused.len(), stubs).finish());
}
