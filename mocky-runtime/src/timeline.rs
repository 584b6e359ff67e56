//! The calls of several doubles in one order.

use std::collections::HashMap;
use std::fmt::{self, Write};
use std::sync::Arc;

use crate::double::{Double, Role, Slot};
use crate::report::line;
use crate::table::log::Entry;
use crate::whole::{Doubles, gather};

/// Calls in the order they began, from [`explain`]. Its text has no addresses, times or paths, so it suits snapshots.
pub struct Timeline {
    pub(crate) events: Vec<Event>,
}

pub(crate) struct Event {
    pub(crate) slot: Slot,
    pub(crate) entry: Entry,
    owner: Arc<str>,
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
    let doubles = gather(&doubles);
    doubles.iter().for_each(|double| double.notice());
    Timeline::latest(&doubles, usize::MAX, u64::MAX)
}

impl Timeline {
    /// The last `count` calls, leaving out the one numbered `except`.
    pub(crate) fn latest(doubles: &[Arc<Double>], count: usize, except: u64) -> Self {
        let (mut events, mut names) = (Vec::new(), HashMap::new());
        for double in doubles {
            let mut owner = double.name();
            let namesakes = names.entry(owner.clone()).and_modify(|seen| *seen += 1).or_insert(1);
            if *namesakes > 1 && !matches!(double.role, Role::Spy) {
                let _ = write!(owner, "{}#{namesakes}", if owner.is_empty() { "function" } else { "" });
            }
            let owner: Arc<str> = owner.into();
            for slot in double.slots() {
                let start = slot.with_table(|table| table.log.len()).saturating_sub(count.saturating_add(1));
                events.extend(slot.entries(start).map(|entry| Event {
                    slot: slot.clone(),
                    entry,
                    owner: Arc::clone(&owner),
                }));
            }
        }
        events.retain(|event| event.entry.seq != except);
        // A constructor's call is in both its class's log and its instance's. The class's has the result.
        events.sort_by_key(|event| (event.entry.seq, event.slot.double.is_construction_copy(event.slot.method)));
        events.dedup_by_key(|event| event.entry.seq);
        events.drain(..events.len().saturating_sub(count));
        Self { events }
    }

    /// The timeline as a Mermaid sequence diagram, with the test's text escaped.
    ///
    /// ```
    /// let ping = mocky::function!(fn(n: u8));
    /// ping.as_fn()(1);
    /// assert!(mocky::explain(&ping).mermaid().starts_with("sequenceDiagram\n"));
    /// ```
    #[must_use]
    pub fn mermaid(&self) -> String {
        let mut participants = HashMap::new();
        let (mut head, mut body) = (String::from("sequenceDiagram\n    participant test\n"), String::new());
        for event in &self.events {
            let label = event.slot.label_under(&event.owner);
            let name = if event.owner.is_empty() { &label } else { &*event.owner };
            let next = participants.len();
            let id = *participants.entry(name.to_owned()).or_insert_with(|| {
                let _ = writeln!(head, "    participant m{next} as {}", escaped(name));
                next
            });
            let call =
                line::call(event.slot.method().name(), event.slot.method(), event.entry.origin, &event.entry.arguments);
            let _ = writeln!(body, "    test->>m{id}: {}", escaped(&call));
            if let Some(ending) = line::ending(&event.entry) {
                let arrow = if event.entry.returned.is_some() { "-->>" } else { "--x" };
                let _ = writeln!(body, "    m{id}{arrow}test: {}", escaped(&ending));
            }
        }
        head + &body
    }
}

/// Replaces whatever Mermaid would read as syntax or HTML with its entity code.
fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        if c.is_control() || "#;<>&%`\"\\$\u{2028}\u{2029}".contains(c) {
            let _ = write!(escaped, "#{};", u32::from(c));
        } else {
            escaped.push(c);
        }
    }
    escaped
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let label = crate::report::text::inline(format_args!("{}", self.slot.label_under(&self.owner)));
        f.write_str(&line::whole(&label, self.slot.method(), &self.entry))
    }
}

impl fmt::Display for Timeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.events.is_empty() {
            return writeln!(f, "no calls");
        }
        self.events.iter().zip(1..).try_for_each(|(event, number): (_, usize)| writeln!(f, "{number}. {event}"))
    }
}

impl fmt::Debug for Timeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
