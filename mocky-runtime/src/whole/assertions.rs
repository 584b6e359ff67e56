//! Assertions on whole mocks.

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::{Doubles, gather, named_by};
use crate::double::Double;
use crate::failure;
use crate::report::text::counted;
use crate::report::{self, Report};
use crate::table::Tier;
use crate::table::watcher::Duty;
use crate::timeline::Timeline;

/// As [`gather`], after the checks that come before any assertion.
#[track_caller]
fn gather_to_assert(doubles: &dyn Doubles) -> Vec<Arc<Double>> {
    verify_all(doubles);
    for double in named_by(doubles) {
        double.notice_query();
    }
    gather(doubles)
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
