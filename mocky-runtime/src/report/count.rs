//! Failures of counts and waits.

use super::layout::Report;
use super::words::{counted, place};
use super::{line, mismatch};
use crate::engine::failure::{Evidence, Miscount};
use crate::engine::log::Entry;
use crate::engine::narrowing::Subject;

pub(super) fn miscounted(miscount: &Miscount, evidence: &Evidence<'_>) -> String {
    let (selection, found) = (&evidence.selection, evidence.matches.total);
    let headline = match miscount {
        Miscount::Asserted(times) => format!("{selection}: expected {times}, but found {found}"),
        Miscount::Expected { times, location, count } => {
            format!("{selection}: expected {times} after {}, but the guard dropped after {count}", place(location))
        }
        Miscount::NoSuchCall(index) => {
            format!("{selection} has no call {index}: its log has {}", counted(found, "call"))
        }
        Miscount::TimedOut { wanted, timeout, count } => {
            format!("{selection}: waited {timeout:?} for {}, but only {count} began", counted(*wanted, "call"))
        }
    };
    with_calls(Report::new(headline), evidence).finish()
}

fn with_calls(report: Report, Evidence { selection, matches, misses, recent }: &Evidence<'_>) -> Report {
    let name = &selection.name;
    let show = |entry: &Entry| {
        let call = format!("[{}] {}", entry.index, line::logged(name, entry));
        if name.info.is_definition(entry.location) { call } else { format!("{call} at {}", place(entry.location)) }
    };
    let explain = |entry: &Entry| {
        let subject = Subject::recorded(&entry.arguments, entry.origin);
        format!("{}\n{}", show(entry), mismatch::reasons(&selection.narrowing, name.method, &subject).join("\n"))
    };
    report
        .section("matching calls", matches.total, matches.entries.iter().map(show))
        .section("nearest misses", misses.total, misses.entries.iter().map(explain))
        .calls("recent calls", recent)
}
