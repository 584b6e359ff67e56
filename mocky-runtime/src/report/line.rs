//! A call on one line.

use std::fmt;

use super::names::type_arguments;
use crate::engine::history::log::{Entry, Origin, Outcome};
use crate::engine::history::timeline::Event;
use crate::engine::state::info::Method;
use crate::engine::state::name::Name;
use crate::value::{Value, text};

/// `label(id: 7, key: "k")`
pub(super) fn call(
    label: &dyn fmt::Display,
    method: &Method,
    origin: Option<Origin>,
    arguments: &[Value<'_>],
) -> String {
    let named = |(at, value)| format!("{}: {}", method.parameters[at], text::inline(format_args!("{value:?}")));
    let arguments: Vec<_> = arguments.iter().enumerate().map(named).collect();
    let label = text::inline(format_args!("{label}"));
    format!("{label}{}({})", type_arguments(origin).unwrap_or_default(), arguments.join(", "))
}

/// What a call gave or came to. `None` for a plain `()`, or a result that was not kept.
pub(super) fn ending(entry: &Entry) -> Option<String> {
    match (entry.outcome, &entry.returned) {
        (Outcome::Running, _) => Some("(running)".to_owned()),
        (Outcome::Panicked, _) => Some("(panicked)".to_owned()),
        (Outcome::Cancelled, _) => Some("(cancelled)".to_owned()),
        (Outcome::Returned, Some(Value::Withheld)) => None,
        (Outcome::Returned, value) => {
            value.as_ref().map(|value| text::inline(format_args!("{value:?}"))).filter(|text| text != "()")
        }
    }
}

/// `label(id: 7) -> 42`
pub(crate) fn logged(name: &Name, entry: &Entry) -> String {
    let call = call(name, name.method, entry.origin, &entry.arguments);
    match ending(entry) {
        Some(ending) => format!("{call} -> {ending}"),
        None => call,
    }
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&logged(&self.name, &self.entry))
    }
}
