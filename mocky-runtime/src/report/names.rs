//! Recorders, narrowings and counts, spelled as a test would write them.

use std::fmt;

use super::words::{counted, place};
use crate::engine::checks::failure::Selection;
use crate::engine::checks::times::Times;
use crate::engine::history::log::{Instantiation, Origin};
use crate::engine::state::double::Role;
use crate::engine::state::name::Name;
use crate::engine::stubs::narrowing::{Filter, Narrowing, Window};
use crate::engine::stubs::stub::Source;
use crate::value::text::without_paths;

/// `MockStore.find`, `MockDatabase::connect` or `now`.
impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.double.as_str(), self.method.name) {
            ("", "") => f.write_str("function"),
            ("", only) | (only, "") => f.write_str(only),
            (double, method) if self.method.is_static || self.role == Role::Spy => write!(f, "{double}::{method}"),
            (double, method) => write!(f, "{double}.{method}"),
        }
    }
}

impl fmt::Display for Selection<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.name, self.narrowing)
    }
}

/// As the test wrote it, such as `.with(7, any()).nth(1)`.
impl fmt::Display for Narrowing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for filter in &self.filters {
            match filter {
                Filter::Arguments(tests) => {
                    let summaries: Vec<_> = tests.iter().map(|test| test.summary()).collect();
                    write!(f, ".with({})", summaries.join(", "))?;
                }
                Filter::Predicate { verb, .. } => write!(f, ".{verb}(..)")?,
                Filter::Receiver(_) => f.write_str(".on(..)")?,
                Filter::Instantiation(types) => write!(f, ".of{}()", turbofish(types))?,
            }
        }
        match self.window {
            Window::All => Ok(()),
            Window::Nth { index, .. } => write!(f, ".nth({index})"),
            Window::Next { count, .. } => write!(f, ".next({count})"),
        }
    }
}

impl fmt::Display for Times {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.least, self.limit) {
            (0, None) => f.write_str("any number of calls"),
            (least, None) => write!(f, "at least {}", counted(least, "call")),
            (least, Some(limit)) if limit <= least => write!(f, "a count in the empty range {least}..{limit}"),
            (0, Some(1)) => f.write_str("no calls"),
            (least, Some(limit)) if limit == least + 1 => f.write_str(&counted(least, "call")),
            (0, Some(limit)) => write!(f, "at most {}", counted(limit - 1, "call")),
            (least, Some(limit)) => write!(f, "{least} to {} calls", limit - 1),
        }
    }
}

/// `::<u8>`
fn turbofish(types: &Instantiation) -> String {
    let short = without_paths(types.key_name);
    let start = short.rfind("Key<").map_or(0, |at| at + "Key".len());
    format!("::{}", &short[start..])
}

/// The turbofish of a call to a generic method.
pub(super) fn type_arguments(origin: Option<Origin>) -> Option<String> {
    origin?.instantiation.as_ref().map(turbofish)
}

/// `src/lib.rs:7: .with(1).returns(..)`
pub(super) fn written(source: Source, narrowed: &dyn fmt::Display) -> String {
    format!("{}: {narrowed}.{}(..)", place(source.location), source.verb)
}
