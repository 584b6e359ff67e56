//! Failures of counts and waits.

use std::time::Duration;

use super::text::{counted, joined};
use super::{Report, line, mismatch};
use crate::expectation::Limit;
use crate::query::Query;
use crate::table::log::Entry;
use crate::table::narrowing::Subject;
use crate::times::Times;

const MATCHES_SHOWN: usize = 8;
const MISSES_SHOWN: usize = 3;

pub(crate) fn wrong(query: Query<'_>, times: Times, count: usize) -> String {
    with_calls(query, format!("{}: expected {times}, but found {count}", query.label()))
}

pub(crate) fn too_few(query: Query<'_>, limit: &Limit, count: usize) -> String {
    let place = line::place(limit.location);
    with_calls(
        query,
        format!("{}: expected {} after {place}, but the guard dropped after {count}", query.label(), limit.times),
    )
}

pub(crate) fn no_such_call(query: Query<'_>, index: usize) -> String {
    query.slot.double.raise_remembered();
    with_calls(query, format!("{} has no call {index}: its log has {}", query.label(), counted(query.count(), "call")))
}

pub(crate) fn timed_out(query: Query<'_>, wanted: usize, timeout: Duration, count: usize) -> String {
    with_calls(
        query,
        format!("{}: waited {timeout:?} for {}, but only {count} began", query.label(), counted(wanted, "call")),
    )
}

fn with_calls(query: Query<'_>, headline: String) -> String {
    let (label, method) = (query.slot.label(), query.slot.method());
    let show = |entry: &Entry| {
        let call = format!("[{}] {}", entry.index, line::whole(&label, method, entry));
        if query.slot.double.info.is_definition(entry.location) {
            call
        } else {
            format!("{call} at {}", line::place(entry.location))
        }
    };

    let (mut matches, mut matching) = (Vec::new(), 0);
    query.for_each(|entry| {
        matching += 1;
        if matching <= MATCHES_SHOWN {
            matches.push(entry);
        }
    });
    let (missing, misses) = nearest_misses(query);
    let explained = |at: usize| {
        let (_, entry) = misses.get(at)?;
        let reasons = mismatch::reasons(query.narrowing, method, &Subject::recorded(&entry.arguments, entry.origin));
        Some(format!("{}\n{}", show(entry), joined(&reasons, "\n")))
    };
    let report = Report::new(headline).section("matching calls", matching, &|at| matches.get(at).map(show)).section(
        "nearest misses",
        missing,
        &explained,
    );
    if matching + missing > 0 {
        return report.finish();
    }
    report.recent_calls(&query.slot.double, MATCHES_SHOWN, u64::MAX).finish()
}

/// How many calls fail a filter, and those that fail the fewest with that number, newest first among equals.
fn nearest_misses(query: Query<'_>) -> (usize, Vec<(usize, Entry)>) {
    let (mut total, mut nearest) = (0, Vec::<(usize, Entry)>::new());
    if query.narrowing.filters.is_empty() {
        return (0, Vec::new());
    }
    for index in 0..query.slot.logged() {
        let Some(entry) = query.slot.entry(index) else { break };
        let distance = mismatch::distance(query.narrowing, &Subject::recorded(&entry.arguments, entry.origin));
        if distance > 0 {
            total += 1;
            let position = nearest.iter().position(|(other, _)| *other >= distance).unwrap_or(nearest.len());
            nearest.insert(position, (distance, entry));
            nearest.truncate(MISSES_SHOWN);
        }
    }
    (total, nearest)
}
