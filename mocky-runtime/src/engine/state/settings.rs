//! What a test can switch on a double or a recorder.

use std::sync::atomic::Ordering;

use super::double::{Double, Strictness};
use super::slot::Slot;
use crate::value::bookkeeping::Bookkeeping;

impl Double {
    /// A class passes this on to its instances. They look to it for leniency, which so ends with its guard.
    pub(crate) fn set_strictness(&self, strictness: Strictness) {
        self.lock().strictness = strictness;
        for instance in self.instances() {
            instance.follow(strictness);
        }
    }

    /// Takes on the strictness of its class.
    pub(crate) fn follow(&self, class: Strictness) {
        let own = &mut self.lock().strictness;
        *own = match (class, *own) {
            (Strictness::Lenient, Strictness::Strict) => Strictness::Ordinary,
            (Strictness::Strict, _) => Strictness::Strict,
            (_, own) => own,
        };
    }

    pub(crate) fn record_values(&self, on: bool) {
        self.is_sparing.fetch_or(!on, Ordering::Relaxed);
        let mut state = self.lock();
        state.withholds_values = !on;
        for method in state.methods().collect::<Vec<_>>() {
            state.table(method).keeps_values = None;
        }
    }
}

impl Slot {
    pub(crate) fn record(&self, on: bool) {
        self.double.is_sparing.fetch_or(!on, Ordering::Relaxed);
        self.with_table(|table| table.paused = !on);
    }

    pub(crate) fn record_values(&self, on: bool) {
        self.double.is_sparing.fetch_or(!on, Ordering::Relaxed);
        self.with_table(|table| table.keeps_values = Some(on));
    }

    /// Whether the next call should copy its argument at `position`: for the log, or because a matcher needs it and
    /// cannot see it `live`.
    pub fn wants(&self, position: usize, live: Option<&dyn std::any::Any>) -> bool {
        if Bookkeeping::is_logging() {
            return false;
        }
        if !self.double.is_sparing.load(Ordering::Relaxed) {
            return true;
        }
        let mut state = self.double.lock();
        let by_default = !state.withholds_values;
        let table = state.table(self.method);
        let is_needed =
            table.has_property() || table.has_inbox() || (live.is_none() && table.matched.contains(position));
        is_needed || table.takes_values(by_default)
    }
}
