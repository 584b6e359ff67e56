//! The calls of several doubles in one order.

use std::fmt;

use crate::engine::history::timeline::{self, Event};
use crate::engine::state::double::with_instances;
use crate::report;
use crate::typed::mock::doubles::{Doubles, named_by};

/// Calls in the order they began, from [`explain`]. Its text has no addresses, times or paths, so it suits snapshots.
///
/// `{}` cuts long values short, and `{:#}` prints them whole.
pub struct Timeline {
    events: Vec<Event>,
}

/// The calls of these mocks, classes and spies as one [`Timeline`].
///
/// ```
/// #[mocky::mocky]
/// trait Cache {
///     fn get(&self, key: &str) -> Option<u8>;
/// }
///
/// let cache = MockCache::new();
/// cache.get.returns(None);
/// cache.get("a");
/// assert_eq!(mocky::explain(&cache).to_string(), "1. MockCache.get(key: \"a\") -> None\n");
/// ```
#[must_use = "this only builds the timeline; print it or compare it"]
pub fn explain(doubles: impl Doubles) -> Timeline {
    let doubles = with_instances(&named_by(&doubles));
    for double in &doubles {
        double.notice();
    }
    Timeline { events: timeline::all(&doubles) }
}

impl Timeline {
    /// The timeline as a Mermaid sequence diagram, with the test's text escaped.
    ///
    /// ```
    /// let ping = mocky::function!(fn(n: u8));
    /// ping.as_fn()(1);
    /// assert!(mocky::explain(&ping).mermaid().starts_with("sequenceDiagram\n"));
    /// ```
    #[must_use]
    pub fn mermaid(&self) -> String {
        report::timeline::mermaid(&self.events)
    }
}

impl fmt::Display for Timeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        report::timeline::numbered(&self.events, f)
    }
}

impl fmt::Debug for Timeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::panic::UnwindSafe for Timeline {}
impl std::panic::RefUnwindSafe for Timeline {}
