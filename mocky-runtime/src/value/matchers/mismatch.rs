//! What a matcher says about a value that did not pass.

use std::collections::VecDeque;
use std::fmt::{self, Debug, Display};
use std::sync::{Arc, Mutex, Weak};

use crate::value::log::snapshot::Snapshot;
use crate::value::sync::lock;
use crate::value::text;

/// Bytes of a part's pretty-printed text that are kept for a diff.
const DIFFED: usize = 1 << 20;

/// One reason why a value did not pass, as [`Matcher::explain`](super::Matcher::explain) gives it.
///
/// A failure shows the argument's name, the path and the reason: `order.lines[2]: is out of stock`.
///
/// ```
/// use mocky::matchers::Mismatch;
///
/// let mismatch = Mismatch::new("is out of stock").at("[2]").at(".lines");
/// assert!(format!("{mismatch:?}").contains(".lines[2]"));
/// ```
#[derive(Clone, Debug)]
pub struct Mismatch {
    pub(crate) path: String,
    pub(crate) reason: Reason,
}

#[derive(Clone, Debug)]
pub(crate) enum Reason {
    Worded(String),
    Compared(Comparison),
}

impl Mismatch {
    /// A reason that concerns the whole value.
    pub fn new(reason: impl Display) -> Self {
        Self { path: String::new(), reason: Reason::Worded(reason.to_string()) }
    }

    /// Puts a step such as `.zip` or `[2]` at the start of the path, to say which part of the value it concerns.
    #[must_use]
    pub fn at(self, step: impl Display) -> Self {
        Self { path: format!("{step}{}", self.path), ..self }
    }
}

/// What one matcher said of the latest arguments that it missed and that the log has no copy of.
#[derive(Default)]
pub(super) struct LiveMisses(Mutex<VecDeque<(Weak<Snapshot>, Vec<Mismatch>)>>);

impl LiveMisses {
    /// A report shows only a few misses, the latest first.
    const KEPT: usize = 16;

    pub(super) fn add(&self, argument: &Arc<Snapshot>, mismatches: Vec<Mismatch>) {
        if !mismatches.is_empty() {
            let mut misses = lock(&self.0);
            misses.truncate(Self::KEPT - 1);
            misses.push_front((Arc::downgrade(argument), mismatches));
        }
    }

    pub(super) fn of(&self, argument: &Arc<Snapshot>) -> Vec<Mismatch> {
        let misses = lock(&self.0);
        let found = misses.iter().find(|(missed, _)| missed.as_ptr() == Arc::as_ptr(argument));
        found.map(|(_, mismatches)| mismatches.clone()).unwrap_or_default()
    }
}

/// A part of an argument beside its matcher, for the report to word.
#[derive(Clone, Debug)]
pub(crate) struct Comparison {
    /// The matcher's description.
    pub(crate) wanted: String,
    /// The one value that passes, if the matcher is a plain value.
    pub(crate) expected: Option<Printed>,
    /// `None` if the part is not `Debug`.
    pub(crate) actual: Option<Printed>,
}

impl Comparison {
    pub(super) fn new(wanted: String, expected: Option<&dyn Debug>, actual: Option<&dyn Debug>) -> Self {
        Self { wanted, expected: expected.map(Printed::new), actual: actual.map(Printed::new) }
    }
}

impl From<Comparison> for Mismatch {
    fn from(comparison: Comparison) -> Self {
        Self { path: String::new(), reason: Reason::Compared(comparison) }
    }
}

/// Prints as a value did, when that is out of reach.
#[derive(Clone)]
pub(crate) struct Printed {
    line: String,
    pretty: String,
}

impl Printed {
    fn new(value: &dyn Debug) -> Self {
        Self {
            line: text::inline(format_args!("{value:?}")),
            pretty: text::guarded(format_args!("{value:#?}"), DIFFED),
        }
    }
}

impl Debug for Printed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if f.alternate() { &self.pretty } else { &self.line })
    }
}
