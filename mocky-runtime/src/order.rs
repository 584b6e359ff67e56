//! Order across recorders.

use std::ops::ControlFlow;

use crate::double::Distinct;
use crate::failure;
use crate::query::{Cursor, Query};
use crate::report::Report;
use crate::timeline::Timeline;

/// Fails unless there are distinct calls that match these recorders, in this order. Other calls may come between.
///
/// ```
/// #[mocky::mocky]
/// trait File {
///     fn write(&self, text: &str);
///     fn close(&self);
/// }
///
/// let file = MockFile::new();
/// file.write("head");
/// file.write("body");
/// file.close();
/// mocky::assert_order!(file.write.with("head"), file.close);
/// ```
#[macro_export]
macro_rules! assert_order {
    ($($step:expr),+ $(,)?) => {
        $crate::__private::assert_order(&[$($step.__query()),+])
    };
}

/// Takes the earliest call that fits each step, which leaves the most room for the rest.
#[track_caller]
pub fn assert_order(steps: &[Query<'_>]) {
    for step in steps {
        step.for_assertion();
    }
    let mut found: Vec<(u64, usize)> = Vec::new();
    for step in steps {
        let (before, after) = (found.len(), found.last().map(|(seq, _)| *seq));
        step.scan(&mut Cursor::default(), &mut |entry| {
            if Some(entry.seq) <= after {
                return ControlFlow::Continue(());
            }
            found.push((entry.seq, entry.index));
            ControlFlow::Break(())
        });
        if found.len() == before {
            return failure::raise(&report(steps, &found));
        }
    }
    for (at, step) in steps.iter().enumerate() {
        step.slot.with_table(|table| table.log.mark_asserted(&[found[at].1]));
    }
}

fn report(steps: &[Query<'_>], found: &[(u64, usize)]) -> String {
    const AROUND: usize = 15;
    let missing = steps[found.len()];
    let headline = match (found.len(), missing.count()) {
        (_, 0) => format!("calls are not in the expected order: no call matches {}", missing.label()),
        (done, _) => format!(
            "calls are not in the expected order: no {} comes after {}",
            missing.label(),
            steps[done - 1].label()
        ),
    };
    let mut involved = Distinct::default();
    for step in steps {
        involved.add(&step.slot.double);
    }
    let events = Timeline::latest(&involved.doubles, usize::MAX, u64::MAX).events;
    let step_of = |seq| found.iter().position(|(other, _)| *other == seq);
    let reached = events.iter().rposition(|event| step_of(event.entry.seq).is_some()).unwrap_or(0);
    let first = reached.saturating_sub(AROUND);
    let timeline = |shown: usize| {
        let event = events.get(first + shown).filter(|_| shown < 2 * AROUND)?;
        let mark = step_of(event.entry.seq).map(|step| format!("  <- step {}", step + 1)).unwrap_or_default();
        Some(format!("{}. {event}{mark}", first + shown + 1))
    };
    let expected = |at: usize| {
        Some(format!("{}. {}{}", at + 1, steps[at].label(), if at == found.len() { "  <- not found" } else { "" }))
    };
    Report::new(headline)
        .section("expected", steps.len(), &expected)
        .section("timeline", events.len(), &timeline)
        .finish()
}
