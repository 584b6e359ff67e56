//! A call that is out of turn in a sequence.

use crate::engine::checks::failure::OutOfTurn;
use crate::engine::checks::sequence::Obstacle;
use crate::report::layout::Report;
use crate::report::words::place;

pub(crate) fn problem(OutOfTurn { index, obstacle, steps, .. }: &OutOfTurn) -> String {
    let (other, when, state) = match *obstacle {
        Obstacle::Unmet(earlier) => (earlier, "too early", "has not had its calls"),
        Obstacle::Begun(later) => (later, "too late", "has begun"),
    };
    let name = steps[other].1.as_ref().map(|tally| format!(", {},", tally.selection)).unwrap_or_default();
    format!("is {when} for its sequence: it is step {}, and step {}{name} {state}", index + 1, other + 1)
}

pub(crate) fn explained(report: Report, OutOfTurn { index, obstacle, steps, timeline }: &OutOfTurn) -> String {
    const BEFORE: usize = 5;
    let (Obstacle::Unmet(other) | Obstacle::Begun(other)) = *obstacle;
    let lines =
        steps.iter().enumerate().skip(other.min(*index).saturating_sub(BEFORE)).map(|(at, (location, tally))| {
            let state = tally.as_ref().map_or("its stub is gone".to_owned(), |tally| {
                format!("{} expects {}, and has had {}", tally.selection, tally.times, tally.calls)
            });
            format!("{}. {}: {state}{}", at + 1, place(location), if at == *index { "  <- this call" } else { "" })
        });
    report.section("steps", steps.len(), lines).calls("timeline", timeline).finish()
}
