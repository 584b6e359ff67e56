//! Assertions on whole mocks.

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::{Doubles, gather, named_by, slots_of};
use crate::double::Double;
use crate::failure;
use crate::report::text::counted;
use crate::report::{self, Report};
use crate::table::ranking::{Ranked, Tier};
use crate::table::stub::Source;
use crate::table::watcher::Duty;
use crate::timeline::Timeline;

/// As [`gather`], after the checks that come before any assertion.
#[track_caller]
fn gather_to_assert(doubles: &dyn Doubles) -> Vec<Arc<Double>> {
    verify_all(doubles);
    for double in &named_by(doubles) {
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
    let mut failures = Vec::new();
    for double in &named_by(doubles) {
        failures.append(&mut double.failures());
    }
    failure::raise_again(&failures);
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
    let (mut uncovered, mut covered_copies) = (HashSet::<u64>::new(), Vec::new());
    for slot in &slots_of(&doubles) {
        slot.require_whole_log();
        let is_copy = slot.double.is_construction_copy(slot.method);
        slot.with_table(|table| {
            for row in 0..table.log.len() {
                match (is_copy, table.log.is_asserted(row)) {
                    (true, true) => covered_copies.push(table.log.seq(row)),
                    (false, false) => _ = uncovered.insert(table.log.seq(row)),
                    _ => {}
                }
            }
        });
    }
    for seq in &covered_copies {
        uncovered.remove(seq);
    }
    if uncovered.is_empty() {
        return;
    }
    let timeline = Timeline::latest(&doubles, usize::MAX, u64::MAX);
    let mut calls = Vec::new();
    for event in &timeline.events {
        if uncovered.contains(&event.entry.seq) {
            calls.push(event);
        }
    }
    let report =
        Report::new(format!("expected no other calls, but no assertion covers {}", counted(uncovered.len(), "call")));
    failure::raise(&report.section("not covered", calls.len(), &|at| Some(calls[at].to_string())).finish());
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
    let slots = slots_of(&gather_to_assert(doubles));
    let (mut idle, mut used_places) = (Vec::new(), Vec::new());
    let mut note_used = |source: &Source| {
        if !used_places.contains(&source.location) {
            used_places.push(source.location);
        }
    };
    for slot in &slots {
        slot.with_table(|table| {
            for Ranked { rank, stub, used, .. } in table.stubs.in_order() {
                match (used, rank.inherited) {
                    _ if rank.tier == Tier::Property => {}
                    (false, inherited) => idle.push((slot, Arc::clone(stub), inherited)),
                    (true, true) => note_used(&stub.source),
                    (true, false) => {}
                }
            }
            for source in table.spent() {
                note_used(source);
            }
            for watcher in table.watchers() {
                if let Duty::Nth(nth) = &watcher.duty
                    && !nth.used.load(Ordering::Relaxed)
                {
                    idle.push((slot, Arc::clone(&nth.stub), nth.inherited));
                }
            }
        });
    }
    let mut unused = Vec::new();
    for (slot, stub, inherited) in &idle {
        // What `class.every` wrote is used if any instance used it.
        if !(*inherited && used_places.contains(&stub.source.location)) {
            unused.push((slot, stub));
        }
    }
    if unused.is_empty() {
        return;
    }
    let show = |at: usize| {
        let (slot, stub) = unused[at];
        Some(report::call::written(stub.source, &format!("{}{}", slot.label(), stub.narrowing)))
    };
    let report =
        Report::new(format!("expected every stub to be used, but {} answered no call", counted(unused.len(), "stub")));
    failure::raise(&report.section("remove these, or check why they did not apply", unused.len(), &show).finish());
}
