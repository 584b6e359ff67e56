//! Why a call does not pass a narrowing.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::{diff, line, text};
use crate::info::Method;
use crate::matchers::test::Test;
use crate::table::narrowing::{Filter, Narrowing, Subject};
use crate::value::Value;

/// Values that print wider than this are shown as a diff.
const WIDE: usize = 40;

/// How far a call is from passing: the number of arguments and other filters it fails.
pub(super) fn distance(narrowing: &Narrowing<'_>, subject: &Subject<'_>) -> usize {
    let mut failed = 0;
    for filter in &narrowing.filters {
        failed += match filter {
            Filter::Arguments(tests) => rejected(tests, subject).len(),
            other => usize::from(!matches!(other.accepts(subject), Ok(true))),
        };
    }
    failed
}

/// One line or diff per reason. Predicates are not run again: they are to blame when nothing else is.
pub(super) fn reasons(narrowing: &Narrowing<'_>, method: Method, subject: &Subject<'_>) -> Vec<String> {
    let mut reasons = Vec::new();
    for filter in &narrowing.filters {
        match filter {
            Filter::Arguments(tests) => {
                for &at in &rejected(tests, subject) {
                    reasons.push(argument(method.parameter(at), &tests[at], &subject.arguments[at]));
                }
            }
            _ if matches!(filter.accepts(subject), Ok(true)) => {}
            Filter::Receiver(_) => reasons.push("the call is on another receiver".to_owned()),
            _ => return vec!["the call has other type arguments".to_owned()],
        }
    }
    if reasons.is_empty() {
        for filter in &narrowing.filters {
            if let Filter::Predicate { verb, location, .. } = filter {
                reasons.push(format!("the `{verb}` closure at {} gave false", line::place(location)));
            }
        }
    }
    reasons
}

/// The positions of the arguments that fail their tests.
fn rejected(tests: &[Test<'_>], subject: &Subject<'_>) -> Vec<usize> {
    let mut positions = Vec::new();
    for (at, value) in subject.arguments.iter().enumerate() {
        if !matches!(catch_unwind(AssertUnwindSafe(|| tests[at].accepts(value))), Ok(Ok(true))) {
            positions.push(at);
        }
    }
    positions
}

fn argument(name: &str, test: &Test<'_>, value: &Value<'_>) -> String {
    let (wanted, got) = (test.summary(), text::inline(format_args!("{value:?}")));
    match test
        .expected()
        .filter(|_| wanted.len().max(got.len()) > WIDE)
        .and_then(|expected| diff::lines(expected, value))
    {
        Some(diff) => format!("{name} differs (- expected, + actual):\n{diff}"),
        None if wanted == got => {
            format!("{name}: expected {wanted}, got a value that prints the same but is not equal")
        }
        None => format!("{name}: expected {wanted}, got {got}"),
    }
}
