//! Failures of counts and waits.

use super::mismatch;
use crate::engine::checks::failure::{Evidence, Miscount, NoCall, Selection, Tally};
use crate::engine::history::log::Entry;
use crate::engine::history::timeline::Event;
use crate::engine::state::name::Name;
use crate::engine::stubs::narrowing::Subject;
use crate::report::layout::Report;
use crate::report::line::{self, Detail};
use crate::report::words::{counted, place};

pub(crate) fn miscounted(miscount: &Miscount, evidence: &Evidence<'_>) -> String {
    let selection = &evidence.selection;
    let found = evidence.matches.total;
    let headline = match miscount {
        Miscount::Asserted(times) => format!("{selection}: expected {times}, but found {found}"),
        Miscount::Expected { times, location, count } => {
            let from = place(location);
            let hint = if *count == 0 {
                "\n    a guard bound with `let _ = ..` drops at once; write `let _expected = ..`"
            } else {
                ""
            };
            format!("{selection}: expected {times} after {from}, but the guard dropped after {count}{hint}")
        }
        Miscount::NoSuchCall(index) => {
            format!("{selection} has no call {index}: its log has {}", counted(found, "call"))
        }
        Miscount::CannotWait { wanted, count } => format!(
            "{selection}: only {count} of {} began, and this target cannot block for more: use `wait_for_async`",
            counted(*wanted, "call")
        ),
        Miscount::TimedOut { wanted, timeout, count } => {
            format!("{selection}: waited {timeout:?} for {}, but only {count} began", counted(*wanted, "call"))
        }
    };
    with_own_calls(Report::new(headline), evidence, "").calls("recent calls", &evidence.recent).finish()
}

pub(crate) fn nothing_to_take(selection: &Selection<'_>, why: NoCall, recent: &[Event]) -> String {
    let why = match why {
        NoCall::NotYet => {
            "make the guard before the call; for one from another thread or task, use `take_async` or `wait_for` first"
        }
        NoCall::WindowIsPast => "none can come, because all those that its `nth` or `next` picks have",
        NoCall::MockIsGone => "none can come, because the mock and all its clones have dropped",
    };
    Report::new(format!("{selection} has no call to take: {why}")).calls("recent calls", recent).finish()
}

pub(crate) fn unmet(tallies: &[Tally], evidence: &[Evidence<'_>]) -> String {
    let line = |Tally { selection, times, location, calls }: &Tally| {
        format!("{}: {selection} expects {times}, but had {calls}", place(location))
    };
    let headline = format!("{} did not get enough calls", counted(tallies.len(), "counted stub"));
    let report = Report::new(headline).section("unmet", tallies.len(), tallies.iter().map(line));
    let Some((first, others)) = evidence.split_first() else { return report.finish() };
    // The latest calls would be the same for each, so the others show only their own.
    let with_calls_of =
        |report, evidence: &Evidence<'_>| with_own_calls(report, evidence, &format!(" for {}", evidence.selection));
    let report =
        if others.is_empty() { with_own_calls(report, first, "") } else { evidence.iter().fold(report, with_calls_of) };
    report.calls("recent calls", &first.recent).finish()
}

/// Adds the recorder's calls, with `whose` after each title.
fn with_own_calls(
    report: Report,
    Evidence { selection, matches, misses, unpolled, elsewhere, .. }: &Evidence<'_>,
    whose: &str,
) -> Report {
    let name = &selection.name;
    let show = |name: &Name, entry: &Entry| {
        let call = format!("[{}] {}", entry.index, line::logged(name, entry, Detail::Brief));
        if name.info.is_definition(entry.location) { call } else { format!("{call} at {}", place(entry.location)) }
    };
    let explain = |entry: &Entry| {
        let subject = Subject::recorded(&entry.arguments, entry.origin);
        format!("{}\n{}", show(name, entry), mismatch::reasons(&selection.narrowing, name.method, &subject).join("\n"))
    };
    let others =
        format!("matching calls on another {}", if name.info.name.is_empty() { "double" } else { name.info.name });
    let forgotten = format!(
        "{name} made {} that nothing has polled, which is no call: is an `.await` missing?",
        counted(*unpolled, "future")
    );
    report
        .section(
            &format!("matching calls{whose}"),
            matches.total,
            matches.entries.iter().map(|entry| show(name, entry)),
        )
        .section(&format!("nearest misses{whose}"), misses.total, misses.entries.iter().map(explain))
        .section(&others, elsewhere.len(), elsewhere.iter().map(|event| show(&event.name, &event.entry)))
        .section("note", usize::from(*unpolled > 0), std::iter::once(forgotten))
}
