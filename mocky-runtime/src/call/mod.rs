//! A call in progress. Generated code drives it: begin, route, answer, finish.

mod answer;
pub(crate) mod default;
pub(crate) mod future;
mod lend;
pub(crate) mod route;

use std::borrow::Cow;
use std::panic::Location;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::double::{Slot, State};
use crate::failure;
use crate::gate::{Latch, wake};
use crate::report;
use crate::table::log::{Origin, Outcome};
use crate::table::stub::Stub;
use crate::table::watcher::Watcher;
use crate::value::Value;
use crate::value::scalar::Scalar;

/// Orders calls across all doubles.
static CLOCK: AtomicU64 = AtomicU64::new(0);

pub(crate) fn tick() -> u64 {
    CLOCK.fetch_add(1, Ordering::Relaxed)
}

/// One call, from its start until it is finished or dropped.
pub struct Invocation<'s> {
    pub(crate) slot: Cow<'s, Slot>,
    pub(crate) location: &'static Location<'static>,
    pub(crate) origin: Option<Origin>,
    stage: Stage,
    /// Among all the recorder's calls.
    number: usize,
    /// Among those since the log was cleared.
    pub(crate) index: usize,
    pub(crate) seq: u64,
    /// Its row in the log, until that is finished.
    row: Option<usize>,
    stub: Option<Arc<Stub>>,
    /// The answer, where the call was finished as it was logged.
    scalar: Option<Scalar>,
    detour: Option<Box<Detour>>,
}

#[derive(Clone, Copy)]
enum Stage {
    /// An async call before its first poll.
    Prepared,
    Logged,
    Admitted,
    Chosen,
}

/// What a call needs unless it is logged and the first stub simply takes it.
#[derive(Default)]
struct Detour {
    arguments: Vec<Value<'static>>,
    watchers: Vec<Arc<Watcher>>,
    latches: Vec<Arc<Latch>>,
}

impl Detour {
    fn new(arguments: &[Value<'_>]) -> Box<Self> {
        let mut detour = Box::<Self>::default();
        for argument in arguments {
            detour.arguments.push(argument.detached());
        }
        detour
    }
}

impl Slot {
    /// Makes a sync call that the runtime runs whole, and so can borrow the recorder. The caller logs it in place, since
    /// moving it afterwards stalls on the writes just made.
    #[track_caller]
    #[inline(always)]
    pub(crate) fn whole_call(&self) -> Invocation<'_> {
        Invocation::new(Cow::Borrowed(self), None)
    }

    /// Begins a sync call.
    #[track_caller]
    pub fn begin(&self, origin: Option<Origin>, arguments: &[Value<'_>]) -> Invocation<'static> {
        let mut call = Invocation::new(Cow::Owned(self.clone()), origin);
        call.log(arguments, false);
        call
    }

    /// Makes an async call, which counts for nothing until it is admitted.
    #[track_caller]
    pub fn prepare(&self, origin: Option<Origin>, arguments: &[Value<'_>]) -> Invocation<'static> {
        let mut call = Invocation::new(Cow::Owned(self.clone()), origin);
        call.detour = Some(Detour::new(arguments));
        call
    }
}

impl<'s> Invocation<'s> {
    #[track_caller]
    #[inline(always)]
    fn new(slot: Cow<'s, Slot>, origin: Option<Origin>) -> Self {
        let location = Location::caller();
        Self {
            slot,
            location,
            origin,
            stage: Stage::Prepared,
            number: 0,
            index: 0,
            seq: 0,
            row: None,
            stub: None,
            scalar: None,
            detour: None,
        }
    }

    /// The recorder that took the call.
    #[inline(always)]
    pub fn slot(&self) -> &Slot {
        match &self.slot {
            Cow::Borrowed(slot) => slot,
            Cow::Owned(slot) => slot,
        }
    }

    /// Logs the call, and under the same lock picks its stub where that runs none of the user's code. With
    /// `may_finish`, a lasting scalar answer also ends the call there.
    pub(crate) fn log(&mut self, arguments: &[Value<'_>], may_finish: bool) {
        let slot: &Slot = match &self.slot {
            Cow::Borrowed(slot) => slot,
            Cow::Owned(slot) => slot,
        };
        let mut guard = slot.double.lock();
        let state: &mut State = &mut guard;
        state.noticed = true;
        let table = state.table(slot.method);
        (self.number, self.index, self.seq) = (table.begun, table.since_clear(), tick());
        table.begun += 1;
        if !table.paused {
            self.row = Some(table.log.len());
            table.log.push(self.seq, self.location, &self.origin, arguments);
        }

        self.stage = Stage::Logged;
        if table.watchers().is_empty() {
            self.scalar = if may_finish { table.stubs.claim_scalar() } else { None };
            if let Some(scalar) = self.scalar {
                if let Some(row) = self.row {
                    table.log.finish(row, Ok(&Value::Scalar(scalar)));
                }
                (self.row, self.stage) = (None, Stage::Chosen);
            } else {
                match table.stubs.in_order().front() {
                    None => self.stage = Stage::Chosen,
                    Some(first) if first.stub.narrowing.filters.is_empty() => {
                        (self.stub, self.stage) = (Some(table.claim(0)), Stage::Chosen);
                    }
                    Some(_) => {}
                }
            }
        }
        if (table.paused && self.scalar.is_none()) || matches!(self.stage, Stage::Logged) {
            let mut detour = Detour::new(arguments);
            detour.watchers = table.watchers().to_vec();
            self.detour = Some(detour);
        }

        if let Some(rare) = &mut state.rare {
            if rare.blocked_waiters > 0 {
                slot.double.call_began.notify_all();
            }
            let wakers = std::mem::take(&mut rare.wakers);
            drop(guard);
            wake(&wakers);
        }
    }

    /// The recorded arguments, unless the log was cleared under the call.
    pub(crate) fn arguments(&self) -> Cow<'_, [Value<'static>]> {
        if let Some(detour) = &self.detour {
            return Cow::Borrowed(&detour.arguments);
        }
        let entry = self.slot.with_table(|table| {
            self.row.filter(|_| self.number >= table.cleared_at).and_then(|row| table.log.entry(row))
        });
        Cow::Owned(entry.map(|entry| entry.arguments).unwrap_or_default())
    }

    /// Logs the result.
    pub fn finish(&mut self, returned: Value<'_>) {
        let shared = self.stubbed_copy(&returned);
        self.end(Ok(match &shared {
            Some(shared) => shared,
            None => &returned,
        }));
    }

    #[inline(always)]
    pub(crate) fn is_logged(&self) -> bool {
        self.row.is_some()
    }

    fn end(&mut self, result: Result<&Value<'_>, Outcome>) {
        let Some(row) = self.row else { return };
        self.row = None;
        let slot = self.slot();
        let mut state = slot.double.lock();
        let table = state.table(slot.method);
        if self.number >= table.cleared_at {
            table.log.finish(row, result);
        }
    }

    /// Remembers a failure and raises it, unless the thread is unwinding and the call can go on.
    #[track_caller]
    pub(crate) fn complain(&self, message: &str) {
        self.slot.double.remember(message);
        failure::raise(message);
    }

    /// Fails a call that cannot go on.
    #[track_caller]
    pub fn fail(&self, problem: &str) -> ! {
        let message = report::call::refused(self, problem);
        self.slot.double.remember(&message);
        failure::abandon(&message)
    }
}

impl Drop for Invocation<'_> {
    fn drop(&mut self) {
        if self.row.is_some() {
            self.end(Err(if std::thread::panicking() { Outcome::Panicked } else { Outcome::Cancelled }));
        }
    }
}
