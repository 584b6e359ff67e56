//! The calls of several doubles in one order.

use std::collections::{BinaryHeap, HashMap};
use std::sync::Arc;

use super::log::Entry;
use crate::engine::state::double::{Double, Role};
use crate::engine::state::name::Name;
use crate::engine::state::slot::{Slot, slots_of};

/// A logged call, and whose it is.
pub(crate) struct Event {
    pub(crate) name: Arc<Name>,
    pub(crate) entry: Entry,
}

/// One recorder's log, read from its end.
struct Backwards {
    slot: Slot,
    name: Arc<Name>,
    row: usize,
}

impl Backwards {
    /// Moves to the row before, and gives its place on the clock.
    fn step_back(&mut self) -> Option<u64> {
        self.row = self.row.checked_sub(1)?;
        self.slot.with_table(|table| (self.row < table.log.len()).then(|| table.log.seq(self.row)))
    }
}

/// The logs of these doubles. The second double of a name is `name#2`.
fn logs_of(doubles: &[Arc<Double>]) -> Vec<Backwards> {
    let mut logs = Vec::new();
    let mut names = HashMap::<String, usize>::new();
    for double in doubles {
        let mut own = double.name();
        let namesakes = names.entry(own.clone()).and_modify(|count| *count += 1).or_insert(1);
        if *namesakes > 1 && double.role != Role::Spy {
            own = format!("{}#{namesakes}", if own.is_empty() { "function" } else { &own });
        }
        for slot in slots_of(std::slice::from_ref(double)) {
            let name = Arc::new(Name { double: own.clone(), ..slot.name() });
            logs.push(Backwards { row: slot.logged(), slot, name });
        }
    }
    logs
}

/// Every logged call, oldest first.
pub(crate) fn all(doubles: &[Arc<Double>]) -> Vec<Event> {
    latest(doubles, usize::MAX, None)
}

/// The last `count` calls, leaving out the one whose tick is `except`.
pub(crate) fn latest(doubles: &[Arc<Double>], count: usize, except: Option<u64>) -> Vec<Event> {
    let mut logs = logs_of(doubles);
    // A constructor's call is in both its class's log and its instance's. The class's is taken first, because it has
    // the result.
    let tail = |at: usize, log: &mut Backwards| Some((log.step_back()?, !log.slot.is_construction_copy(), at));
    let mut tails: BinaryHeap<_> = logs.iter_mut().enumerate().filter_map(|(at, log)| tail(at, log)).collect();
    let mut events = Vec::new();
    let mut previous = None;
    while events.len() < count
        && let Some((seq, _, at)) = tails.pop()
    {
        let log = &mut logs[at];
        if ![except, previous].contains(&Some(seq))
            && let Some(entry) = log.slot.entry(log.row).filter(|entry| entry.seq == seq)
        {
            events.push(Event { name: Arc::clone(&log.name), entry });
        }
        previous = Some(seq);
        tails.extend(tail(at, log));
    }
    events.reverse();
    events
}
