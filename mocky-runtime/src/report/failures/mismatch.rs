//! Why a call does not pass a narrowing.

use std::fmt::Debug;

use crate::engine::state::info::Method;
use crate::engine::stubs::narrowing::{Filter, Narrowing, Subject, Unmatchable};
use crate::report::diff;
use crate::report::words::place;
use crate::value::matchers::erased::ErasedMatcher;
use crate::value::matchers::mismatch::{Comparison, Mismatch, Reason};
use crate::value::{Value, text};

/// Values that print wider than this are shown as a diff.
const WIDE: usize = 40;
/// Of those that a matcher gives for one argument.
const MISMATCHES_SHOWN: usize = 10;

/// What a filter could not look at, with the way out.
pub(crate) fn unmatchable(method: &Method, why: &Unmatchable) -> String {
    match why {
        Unmatchable::Argument(position, why) => {
            let why = why.explained(method.can_capture(*position));
            format!("cannot be matched on `{}`: {why}", method.parameters[*position])
        }
        Unmatchable::Receiver => "cannot ask the log, which has no copy of a receiver for `on_where`: narrow it with \
                                  `on(&real)`, or write `on_where(..).times(1)` before the call"
            .to_owned(),
    }
}

/// One line or diff per reason. Predicates are not run again: they are to blame when nothing else is.
pub(crate) fn reasons(narrowing: &Narrowing<'_>, method: &Method, subject: &Subject<'_>) -> Vec<String> {
    let mut reasons = Vec::new();
    for filter in &narrowing.filters {
        match filter {
            Filter::Arguments(tests) => {
                for at in subject.rejected_by(tests) {
                    reasons.push(argument(method.parameters[at], &tests[at], &subject.arguments[at]));
                }
            }
            Filter::Predicate { .. } => {}
            _ if matches!(filter.accepts(subject), Ok(true)) => {}
            Filter::Receiver(_) => reasons.push("the call is on another receiver".to_owned()),
            _ => return vec!["the call has other type arguments".to_owned()],
        }
    }
    if reasons.is_empty() {
        for filter in &narrowing.filters {
            if let Filter::Predicate { verb, location, .. } = filter {
                reasons.push(format!("the `{verb}` closure at {} gave false", place(location)));
            }
        }
    }
    reasons
}

/// What the matcher itself says of the argument, or else the two side by side.
fn argument(name: &str, matcher: &ErasedMatcher<'_>, value: &Value<'_>) -> String {
    if matches!(value, Value::Withheld) {
        return format!("{name}: expected {}, and the value was not kept", matcher.summary());
    }
    let mismatches = matcher.explain_logged(value);
    if mismatches.is_empty() {
        return compared(name, &matcher.summary(), matcher.expected(), value);
    }
    let mut lines: Vec<_> =
        mismatches.iter().take(MISMATCHES_SHOWN).map(|mismatch| explained(name, mismatch)).collect();
    if mismatches.len() > lines.len() {
        lines.push(format!("{name}: and {} more", mismatches.len() - lines.len()));
    }
    lines.join("\n")
}

fn explained(name: &str, mismatch: &Mismatch) -> String {
    let path = text::inline(format_args!("{name}{}", mismatch.path));
    match &mismatch.reason {
        Reason::Worded(reason) => format!("{path}: {}", text::escape_controls(reason, Some('\n'))),
        Reason::Compared(Comparison { wanted, actual: None, .. }) => {
            format!("{path}: expected {wanted}, got another value, which is not `Debug`")
        }
        Reason::Compared(Comparison { wanted, expected, actual: Some(actual) }) => {
            compared(&path, wanted, expected.as_ref().map(|expected| expected as &dyn Debug), actual)
        }
    }
}

fn compared(name: &str, wanted: &str, expected: Option<&dyn Debug>, actual: &dyn Debug) -> String {
    let got = text::inline(format_args!("{actual:?}"));
    let is_wide = wanted.len().max(got.len()) > WIDE;
    match expected.filter(|_| is_wide).and_then(|expected| diff::lines(expected, actual)) {
        Some(diff) => format!("{name} differs (- expected, + actual):\n{diff}"),
        None if wanted == got => {
            format!("{name}: expected {wanted}, got a value that prints the same but is not equal")
        }
        None => format!("{name}: expected {wanted}, got {got}"),
    }
}
