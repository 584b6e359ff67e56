//! The layout of a message: a headline, then titled lists.

use crate::engine::history::timeline::Event;
use crate::value::text::prefix;

/// Bytes in one list, so that a long one cannot push the advice out of the message.
const SECTION: usize = 6000;

/// A message under construction.
pub(crate) struct Report(String);

impl Report {
    pub(super) fn new(headline: String) -> Self {
        Self(headline)
    }

    /// Adds a list of `total` items, unless that is none. It takes only as many of `items` as there is room for.
    pub(super) fn section(self, title: &str, total: usize, mut items: impl Iterator<Item = String>) -> Self {
        self.with_items(title, total, &mut items)
    }

    fn with_items(mut self, title: &str, total: usize, items: &mut dyn Iterator<Item = String>) -> Self {
        if total == 0 {
            return self;
        }
        self.0.push_str(&format!("\n\n{title}:"));
        let start = self.0.len();
        let mut shown = 0;
        for item in items {
            let item = format!("\n    {}", item.replace('\n', "\n        "));
            if shown > 0 && self.0.len() - start + item.len() > SECTION {
                break;
            }
            self.0.push_str(prefix(&item, SECTION));
            shown += 1;
        }
        if total > shown {
            self.0.push_str(&format!("\n    ({} more)", total - shown));
        }
        self
    }

    pub(super) fn calls(self, title: &str, calls: &[Event]) -> Self {
        self.section(title, calls.len(), calls.iter().map(Event::to_string))
    }

    pub(super) fn advice(self, title: &str, advice: String) -> String {
        self.section(title, 1, std::iter::once(advice)).0
    }

    pub(super) fn finish(self) -> String {
        self.0
    }
}
