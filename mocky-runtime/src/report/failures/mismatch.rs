//! Why a call does not pass a narrowing.

use crate::engine::state::info::Method;
use crate::engine::stubs::narrowing::{Filter, Narrowing, Subject};
use crate::report::diff;
use crate::report::words::place;
use crate::value::matchers::test::Test;
use crate::value::{Value, text};

/// Values that print wider than this are shown as a diff.
const WIDE: usize = 40;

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

fn argument(name: &str, test: &Test<'_>, value: &Value<'_>) -> String {
    let wanted = test.summary();
    let got = text::inline(format_args!("{value:?}"));
    match test
        .expected()
        .filter(|_| wanted.len().max(got.len()) > WIDE)
        .and_then(|expected| diff::lines(expected, value))
    {
        Some(diff) => format!("{name} differs (- expected, + actual):\n{diff}"),
        None if matches!(value, Value::Withheld) => format!("{name}: expected {wanted}, and the value was not kept"),
        None if wanted == got => {
            format!("{name}: expected {wanted}, got a value that prints the same but is not equal")
        }
        None => format!("{name}: expected {wanted}, got {got}"),
    }
}
