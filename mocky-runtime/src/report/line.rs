//! A call on one line.

use super::text;
use crate::info::Method;
use crate::table::log::{Entry, Origin, Outcome};
use crate::value::Value;

/// `label(id: 7, key: "k")`
pub(crate) fn call(label: &str, method: Method, origin: Option<Origin>, arguments: &[Value<'_>]) -> String {
    let types = origin.and_then(|origin| origin.instantiation).map(|types| types.turbofish()).unwrap_or_default();
    let mut named = Vec::new();
    for (position, value) in arguments.iter().enumerate() {
        named.push(format!("{}: {}", method.parameter(position), text::inline(format_args!("{value:?}"))));
    }
    format!("{label}{types}({})", text::joined(&named, ", "))
}

/// What a call gave or came to. `None` for a plain `()`.
pub(crate) fn ending(entry: &Entry) -> Option<String> {
    match (entry.outcome, &entry.returned) {
        (Outcome::Running, _) => Some("(running)".to_owned()),
        (Outcome::Panicked, _) => Some("(panicked)".to_owned()),
        (Outcome::Cancelled, _) => Some("(cancelled)".to_owned()),
        (Outcome::Returned, value) => {
            value.as_ref().map(|value| text::inline(format_args!("{value:?}"))).filter(|text| text != "()")
        }
    }
}

/// `label(id: 7) -> 42`
pub(crate) fn whole(label: &str, method: Method, entry: &Entry) -> String {
    let call = call(label, method, entry.origin, &entry.arguments);
    match ending(entry) {
        Some(ending) => format!("{call} -> {ending}"),
        None => call,
    }
}

/// `src/lib.rs:7`
pub(crate) fn place(location: &std::panic::Location<'_>) -> String {
    format!("{}:{}", location.file(), location.line())
}
