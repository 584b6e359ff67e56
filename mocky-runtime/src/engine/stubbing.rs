//! Filing a new stub or watcher in its table.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use super::class::is_describing_every;
use super::double::Role;
use super::failure::{Failure, Misuse, Verdict};
use super::narrowing::{Filter, Narrowing, Window};
use super::query::Query;
use super::ranking::Tier;
use super::slot::Slot;
use super::stub::{Answer, Source, Stub};
use super::watcher::{Action, Nth, Watcher};

/// Whether an answer can serve more than one call.
#[derive(Clone, Copy)]
pub(crate) enum Uses {
    Once,
    Many,
}

impl Slot {
    /// Fails where no call could ever reach this recorder.
    pub(crate) fn is_reachable(&self) -> Verdict<'static> {
        match (self.double.role, self.method().is_static) {
            (Role::Class, false) => Failure::Misuse(Misuse::InstanceMethodOnClass(self.name())).into_err(),
            (Role::Mock, true) => Failure::Misuse(Misuse::StaticMethodOnInstance(self.name())).into_err(),
            _ => Ok(()),
        }
    }

    pub(crate) fn stub(
        &self,
        narrowing: &Narrowing<'static>,
        source: Source,
        uses: Uses,
        answer: Answer,
    ) -> Verdict<'static> {
        self.is_reachable()?;
        let stub = Stub::new(narrowing.clone(), answer, source, is_describing_every(&self.double));
        let (tier, uses_left) = match (narrowing.window, uses) {
            (Window::Nth(index), _) => return self.number(stub, index),
            (Window::Next { count: 0, .. }, _) => return Ok(()),
            (Window::Next { count: 2.., .. }, Uses::Once) => {
                return Failure::Misuse(Misuse::OnceForMany(self.selection(narrowing), source.verb)).into_err();
            }
            (Window::Next { count, .. }, _) => (Tier::Queued, Some(count)),
            (Window::All, Uses::Once) => (Tier::Queued, Some(1)),
            (Window::All, Uses::Many) => match narrowing.filters.as_slice() {
                [] | [Filter::Instantiation(_)] => (Tier::Plain, None),
                _ => (Tier::Filtered, None),
            },
        };
        self.with_table(|table| table.stubs.add(stub, tier, uses_left));
        Ok(())
    }

    fn number(&self, stub: Arc<Stub>, index: usize) -> Verdict<'static> {
        let narrowing = stub.narrowing.clone();
        let number =
            narrowing.filters.is_empty().then(|| self.with_table(|table| table.cleared_at.saturating_add(index)));
        self.watch(narrowing, Action::Answer(Nth { stub, number })).map(drop)
    }

    pub(crate) fn watch(&self, narrowing: Narrowing<'static>, action: Action) -> Verdict<'static, Arc<Watcher>> {
        self.is_reachable()?;
        // `nth` counts from the start of the log, but a predicate cannot be asked about past calls.
        let earlier = match narrowing.window {
            Window::Nth(_) if !narrowing.has_predicate() => {
                Query { slot: self, narrowing: &narrowing.within(Window::All) }.count()?
            }
            _ => 0,
        };
        let watcher = Arc::new(Watcher { narrowing, action, seen: AtomicUsize::new(earlier) });
        self.with_table(|table| table.watchers.push(Arc::clone(&watcher)));
        Ok(watcher)
    }

    /// Narrows to a window, of which there can be one.
    pub(crate) fn window<'m>(&self, narrowing: &Narrowing<'m>, window: Window) -> Verdict<'m, Narrowing<'m>> {
        match narrowing.window {
            Window::All => Ok(narrowing.within(window)),
            _ => Failure::Misuse(Misuse::SecondWindow(self.selection(narrowing))).into_err(),
        }
    }
}
