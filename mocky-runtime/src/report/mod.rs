//! The words of every failure. Reports run users' `Debug` impls, so none is written under a lock.

pub(crate) mod call;
mod caller;
pub(crate) mod count;
mod diff;
pub(crate) mod line;
mod mismatch;
pub(crate) mod misuse;
pub(crate) mod text;

use std::sync::Arc;

use crate::double::Double;
use crate::timeline::Timeline;

/// A message under construction: a headline, then titled lists.
pub(crate) struct Report(String);

impl Report {
    /// Bytes in one list, so that a long one cannot push the advice out of the message.
    const SECTION: usize = 6000;

    pub(crate) fn new(headline: String) -> Self {
        Self(headline)
    }

    /// Adds a list of `total` items, unless that is none. Each is made by its position, until one is `None` or the room
    /// is used up.
    pub(crate) fn section(mut self, title: &str, total: usize, item: &dyn Fn(usize) -> Option<String>) -> Self {
        if total == 0 {
            return self;
        }
        self.0.push_str(&format!("\n\n{title}:"));
        let (start, mut shown) = (self.0.len(), 0);
        while shown < total
            && let Some(item) = item(shown)
        {
            let item = format!("\n    {}", item.replace('\n', "\n        "));
            if shown > 0 && self.0.len() - start + item.len() > Self::SECTION {
                break;
            }
            self.0.push_str(&item[..item.floor_char_boundary(Self::SECTION)]);
            shown += 1;
        }
        if total > shown {
            self.0.push_str(&format!("\n    ({} more)", total - shown));
        }
        self
    }

    /// Adds the last `count` calls of `double`, but for the one numbered `except`.
    fn recent_calls(self, double: &Arc<Double>, count: usize, except: u64) -> Self {
        let events = Timeline::latest(std::slice::from_ref(double), count, except).events;
        self.section("recent calls", events.len(), &|at| Some(events[at].to_string()))
    }

    pub(crate) fn advice(self, title: &str, advice: String) -> String {
        self.section(title, 1, &|_| Some(advice.clone())).0
    }

    pub(crate) fn finish(self) -> String {
        self.0
    }
}
