//! From a failure to its text.

use super::{assertions, call, call_list, count, mismatch, misuse};
use crate::engine::checks::failure::Failure;
use crate::value::text;

/// Bytes in a whole message.
const MESSAGE: usize = 15_000;

pub(crate) fn message(failure: &Failure<'_>) -> String {
    bounded(&match failure {
        Failure::Call(failed, problem) => call::failed(failed, problem),
        Failure::Count(miscount, evidence) => count::miscounted(miscount, evidence),
        Failure::Unmatchable(selection, why) => {
            format!("{selection} {}", mismatch::unmatchable(selection.name.method, why))
        }
        Failure::CallList(selection, expected, actual) => call_list::differing(selection, expected, actual),
        Failure::NothingToTake(selection, why, recent) => count::nothing_to_take(selection, *why, recent),
        Failure::Unmet(tallies, evidence) => count::unmet(tallies, evidence),
        Failure::AssertionInAnswer(name, text) => format!("an assertion failed inside an answer of {name}:\n{text}"),
        Failure::Order(disorder) => assertions::disorder(disorder),
        Failure::Uncovered(calls) => assertions::uncovered(calls),
        Failure::UnusedStubs(stubs) => assertions::unused_stubs(stubs),
        Failure::Misuse(misuse) => misuse::explained(misuse),
        Failure::Earlier(failures) => assertions::earlier(failures),
        Failure::TestFailed => "this wait gives up, because its test has already failed".to_owned(),
    })
}

/// A whole message: bounded, and free of terminal codes.
pub(crate) fn bounded(message: &str) -> String {
    let escaped = text::escape_controls(text::prefix(message, MESSAGE + 1), Some('\n'));
    text::limited(format_args!("{}", escaped.trim_end()), MESSAGE)
}
