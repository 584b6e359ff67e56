//! Failures of the assertions that span recorders.

use std::sync::Arc;

use crate::engine::checks::failure::{Disorder, UnusedStub};
use crate::engine::history::timeline::Event;
use crate::engine::ownership::ledger::Remembered;
use crate::report::layout::Report;
use crate::report::names::written;
use crate::report::words::{counted, place};

pub(crate) fn disorder(Disorder { steps, found, is_absent, timeline }: &Disorder<'_>) -> String {
    const AROUND: usize = 15;
    let missing = &steps[found.len()];
    let problem = match steps[..found.len()].last().filter(|_| !is_absent) {
        Some(before) => format!("no {missing} comes after {before}"),
        None => format!("no call matches {missing}"),
    };
    let step_of = |event: &Event| found.iter().position(|seq| *seq == event.entry.seq);
    let reached = timeline.iter().rposition(|event| step_of(event).is_some()).unwrap_or(0);
    let calls = timeline.iter().enumerate().skip(reached.saturating_sub(AROUND)).take(2 * AROUND).map(|(at, event)| {
        let mark = step_of(event).map(|step| format!("  <- step {}", step + 1)).unwrap_or_default();
        format!("{}. {event}{mark}", at + 1)
    });
    let expected = steps
        .iter()
        .enumerate()
        .map(|(at, step)| format!("{}. {step}{}", at + 1, if at == found.len() { "  <- not found" } else { "" }));
    Report::new(format!("calls are not in the expected order: {problem}"))
        .section("expected", steps.len(), expected)
        .section("timeline", timeline.len(), calls)
        .finish()
}

pub(crate) fn uncovered(calls: &[Event]) -> String {
    Report::new(format!("expected no other calls, but no assertion covers {}", counted(calls.len(), "call")))
        .calls("not covered", calls)
        .finish()
}

pub(crate) fn unused_stubs(stubs: &[UnusedStub]) -> String {
    let lines = stubs.iter().map(|stub| match stub {
        UnusedStub::Stub(selection, source) => written(*source, selection),
        UnusedStub::Description(class, location) => {
            format!("{}: .every(..) on the class of {}, which built no instance", place(location), class.name())
        }
    });
    Report::new(format!("expected every stub to be used, but {} answered no call", counted(stubs.len(), "stub")))
        .section("remove these, or check why they did not apply", stubs.len(), lines)
        .finish()
}

pub(crate) fn earlier(failures: &[Arc<Remembered>]) -> String {
    const SHOWN: usize = 3;
    let shown: Vec<_> = failures.iter().take(SHOWN).map(|failure| failure.message.as_str()).collect();
    format!(
        "{} failed earlier, and the panic was caught or happened on another thread \
         (if the test means that, call `mocky::take_failures`):\n\n{}",
        counted(failures.len(), if failures.iter().all(|failure| failure.is_call) { "call" } else { "check" }),
        shown.join("\n\n")
    )
}
