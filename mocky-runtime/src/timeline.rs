//! The calls of several doubles in one order.

use std::collections::{BinaryHeap, HashMap};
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
    owner: String,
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
    for double in &doubles {
        double.notice();
    }
    Timeline::latest(&doubles, usize::MAX, u64::MAX)
}

/// One recorder's log, read from its end.
struct Backwards {
    slot: Slot,
    owner: String,
    is_original: bool,
    row: usize,
}

impl Backwards {
    /// Moves to the row before, and gives its place on the clock.
    fn step_back(&mut self) -> Option<u64> {
        self.row = self.row.checked_sub(1)?;
        self.slot.with_table(|table| (self.row < table.log.len()).then(|| table.log.seq(self.row)))
    }
}

/// The logs of these doubles, under names that tell namesakes apart.
fn labelled_logs(doubles: &[Arc<Double>]) -> Vec<Backwards> {
    let (mut logs, mut names) = (Vec::new(), HashMap::<String, usize>::new());
    for double in doubles {
        let mut owner = double.name();
        let namesakes = names.get(&owner).map_or(1, |earlier| earlier + 1);
        names.insert(owner.clone(), namesakes);
        if namesakes > 1 && !matches!(double.role, Role::Spy) {
            let _ = write!(owner, "{}#{namesakes}", if owner.is_empty() { "function" } else { "" });
        }
        for slot in double.slots() {
            let (is_original, row) = (!double.is_construction_copy(slot.method), slot.logged());
            logs.push(Backwards { slot, owner: owner.clone(), is_original, row });
        }
    }
    logs
}

impl Timeline {
    /// The last `count` calls, leaving out the one numbered `except`.
    pub(crate) fn latest(doubles: &[Arc<Double>], count: usize, except: u64) -> Self {
        let mut logs = labelled_logs(doubles);
        // Each log's last row not yet taken. A constructor's call is in both its class's log and its instance's, and
        // the class's comes first because it has the result.
        let mut tails = BinaryHeap::new();
        for (at, log) in logs.iter_mut().enumerate() {
            if let Some(seq) = log.step_back() {
                tails.push((seq, log.is_original, at));
            }
        }
        let (mut events, mut previous) = (Vec::new(), None);
        while events.len() < count
            && let Some((seq, _, at)) = tails.pop()
        {
            let log = &mut logs[at];
            if seq != except
                && previous != Some(seq)
                && let Some(entry) = log.slot.entry(log.row)
                && entry.seq == seq
            {
                events.push(Event { slot: log.slot.clone(), entry, owner: log.owner.clone() });
            }
            previous = Some(seq);
            if let Some(seq) = log.step_back() {
                tails.push((seq, log.is_original, at));
            }
        }
        events.reverse();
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
        let mut participants = HashMap::<String, usize>::new();
        let (mut head, mut body) = (String::from("sequenceDiagram\n    participant test\n"), String::new());
        for event in &self.events {
            let label = event.slot.label_under(&event.owner);
            let name = if event.owner.is_empty() { &label } else { &event.owner };
            let next = participants.len();
            let id = participants.get(name).map_or(next, |id| *id);
            if id == next {
                participants.insert(name.clone(), id);
                let _ = writeln!(head, "    participant m{id} as {}", escaped(name));
            }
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
        if c.is_control()
            || matches!(c, '#' | ';' | '<' | '>' | '&' | '%' | '`' | '"' | '\\' | '$' | '\u{2028}' | '\u{2029}')
        {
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
        for (at, event) in self.events.iter().enumerate() {
            writeln!(f, "{}. {event}", at + 1)?;
        }
        Ok(())
    }
}

impl fmt::Debug for Timeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
