//! A call on one line.

use std::fmt;

use super::names::type_arguments;
use crate::engine::history::log::{Entry, Origin, Outcome};
use crate::engine::history::timeline::Event;
use crate::engine::state::info::Method;
use crate::engine::state::name::Name;
use crate::value::{Value, text};

/// How much of each value a line shows.
#[derive(Clone, Copy)]
pub(crate) enum Detail {
    Brief,
    /// All of it, so that a snapshot notices any change.
    Whole,
}

impl Detail {
    /// `{:#}` and `{:#?}` ask for everything.
    pub(crate) fn of(f: &fmt::Formatter<'_>) -> Self {
        if f.alternate() { Self::Whole } else { Self::Brief }
    }

    fn show(self, value: &Value<'_>) -> String {
        match self {
            Self::Brief => text::inline(format_args!("{value:?}")),
            Self::Whole => text::escape_controls(&text::guarded(format_args!("{value:?}"), text::ENDLESS), None),
        }
    }
}

/// `label(id: 7, key: "k")`
pub(super) fn call(
    label: &dyn fmt::Display,
    method: &Method,
    origin: Option<Origin>,
    arguments: &[Value<'_>],
    detail: Detail,
) -> String {
    let named = |(at, value)| format!("{}: {}", method.parameters[at], detail.show(value));
    let arguments: Vec<_> = arguments.iter().enumerate().map(named).collect();
    let label = text::inline(format_args!("{label}"));
    format!("{label}{}({})", type_arguments(origin).unwrap_or_default(), arguments.join(", "))
}

/// What a call gave or came to. `None` for a plain `()`, or a result that was not kept.
pub(super) fn ending(entry: &Entry, detail: Detail) -> Option<String> {
    match (entry.outcome, &entry.returned) {
        (Outcome::Running, _) => Some("(running)".to_owned()),
        (Outcome::Panicked, _) => Some("(panicked)".to_owned()),
        (Outcome::Cancelled, _) => Some("(cancelled)".to_owned()),
        (Outcome::Returned, Some(Value::Withheld)) => None,
        (Outcome::Returned, value) => value.as_ref().map(|value| detail.show(value)).filter(|text| text != "()"),
    }
}

/// `label(id: 7) -> 42`
pub(crate) fn logged(name: &Name, entry: &Entry, detail: Detail) -> String {
    let call = call(name, name.method, entry.origin, &entry.arguments, detail);
    match ending(entry, detail) {
        Some(ending) => format!("{call} -> {ending}"),
        None => call,
    }
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&logged(&self.name, &self.entry, Detail::of(f)))
    }
}
