//! Failures raised inside a call.

use super::{mismatch, sequence};
use crate::engine::checks::failure::{FailedCall, Problem, Tally, Unanswered, Untaken};
use crate::engine::state::double::{Role, Strictness};
use crate::engine::stubs::narrowing::{Narrowing, Subject};
use crate::report::layout::Report;
use crate::report::names::written;
use crate::report::words::place;
use crate::report::{caller, line, paste};
use crate::value::store::Denied;

pub(crate) fn failed(call: &FailedCall, problem: &Problem) -> String {
    let problem = match problem {
        Problem::Unanswered(_) if call.name.role == Role::Unguarded => return unguarded(call),
        Problem::Unanswered(passed) => return unanswered(call, passed),
        Problem::TooMany(watcher, count) => {
            let expects = watcher.expected().map(|own| format!("{} (at {})", own.times, place(own.location)));
            let expects = expects.unwrap_or_default();
            format!(
                "is one call too many: {}{} expects {expects}, and this makes {count}",
                call.name, watcher.narrowing
            )
        }
        Problem::Excess(full, others) => return excess(call, full, others),
        Problem::OutOfTurn(turn) => return sequence::explained(headline(call, &sequence::problem(turn)), turn),
        Problem::MatcherPanicked(text) => format!("made a matcher or `when` closure panic: {text}"),
        Problem::Unmatchable(why) => mismatch::unmatchable(call.name.method, why),
        Problem::Unassignable(why) => format!("cannot set the property: {why}"),
        Problem::NoOriginal => {
            "is stubbed with `calls_original()`, but has no original: give it an answer, or mock with `wrapping(real)`"
                .to_owned()
        }
        Problem::Denied(source, denied) => {
            format!("cannot be answered: its `{}` at {} {}", source.verb, source.location, why_denied(*denied))
        }
        Problem::Spent { source, is_error } => format!(
            "cannot be answered: its `{}` at {} gave away a value that it could not clone: make a new one for each call \
             with `{}`{}",
            source.verb,
            source.location,
            if *is_error { "returns_err_with(|| ..)".to_owned() } else { paste::answers(call.name.method) },
            if !is_error && may_be_mock(call.name.method.answer) {
                ", or if it is a mock, use `returns_mock(&mock)`"
            } else {
                ""
            }
        ),
        Problem::Untaken(why) => why_untaken(call, *why),
        Problem::Signature(reason) => reason.clone(),
    };
    headline(call, &problem).calls("recent calls", &call.recent).finish()
}

fn headline(FailedCall { name, location, origin, arguments, .. }: &FailedCall, problem: &str) -> Report {
    let shown = line::call(name, name.method, *origin, arguments, line::Detail::Brief);
    let is_lost = name.info.is_definition(location) || caller::is_in_std(location);
    let traced = is_lost.then(|| caller::from_backtrace(name.info.name, name.method.name)).flatten();
    Report::new(format!("{shown} {problem}\n    called at {}", traced.unwrap_or_else(|| location.to_string())))
}

/// Whether the result type in a suggested answer could hold a mock: it is anything but std's plain data.
fn may_be_mock(answer: &str) -> bool {
    const PLAIN: [&str; 5] = ["Result", "Option", "Vec", "String", "Error"];
    answer
        .split(|c: char| !c.is_alphanumeric())
        .any(|word| word.starts_with(char::is_uppercase) && !PLAIN.contains(&word))
}

fn why_untaken(call: &FailedCall, why: Untaken) -> String {
    let why = match why {
        Untaken::Borrows(position) => {
            return format!(
                "cannot hand `{}` to the test, because its type borrows: spell the lifetime in the signature, as in \
                 `Name<'_>`, and the test gets what the log has of it",
                call.name.method.parameters[position]
            );
        }
        Untaken::NeededByAnswer => {
            "is captured, but its answer needs the arguments too, as a closure or the original does: answer it with a \
             value, as `returns(..)` does, or use `intercept()` and reply once the test has them"
        }
        Untaken::TooLate => {
            "cannot hand over its arguments, which its future does not hold: make the guard before the call, not before \
             the poll"
        }
        Untaken::ReplyDropped => {
            "is intercepted, and its reply was dropped unsent: take the call and use `reply.send(..)`, while the guard lives"
        }
        Untaken::BlocksItsTaker => {
            "is intercepted, and blocks the thread that would have to reply: make the call on another thread, or use \
             `capture()` and stub it"
        }
        Untaken::TestFailed => "is intercepted, and its test failed before it replied",
    };
    why.to_owned()
}

fn why_denied(denied: Denied) -> &'static str {
    match denied {
        Denied::OtherThread => {
            "is not `Send` and was written on another thread: make the call on that thread, or build the value in `answers(..)`"
        }
        Denied::Reentered => "is still running further up this thread's stack: use `answers_with`, which may re-enter",
        Denied::Deadlock => {
            "is running on a thread that waits for this one, which would deadlock: use `answers_with`, which excludes nobody"
        }
    }
}

fn unguarded(call: &FailedCall) -> String {
    const THREADS: &str = "from another thread, enter the test's `mocky::Scope` or use `#[mocky::isolated]`";
    let class = call.name.info.name;
    if !call.name.method.is_static {
        return headline(call, "is under `#[mocky::spy(strict)]`, and no spy on it is installed on this thread")
            .advice(
                "to answer it",
                format!("bind the guard from its `spy_..()` function with `let`, and stub that; {THREADS}"),
            );
    }
    headline(call, "has no answer, because no class guard is alive on this thread").advice(
        &format!("bind a guard that outlives the call; {THREADS}"),
        format!("let class = mocky::class::<{class}>(); {}", paste::stub(call)),
    )
}

fn excess(call: &FailedCall, full: &Tally, others: &[Tally]) -> String {
    let Tally { selection, times, location, .. } = full;
    let problem = match times.most() {
        Some(most @ 1..) => {
            format!("is one call too many: {selection} expects {times} (at {}), and has had {most}", place(location))
        }
        _ => format!("is forbidden: {selection} expects no calls (at {})", place(location)),
    };
    headline(call, &problem)
        .section("other counted stubs", others.len(), others.iter().map(|other| why_not_counted(call, other)))
        .calls("recent calls", &call.recent)
        .finish()
}

fn unanswered(call: &FailedCall, Unanswered { strictness, counted, spent, stubs, total }: &Unanswered) -> String {
    let problem = match strictness {
        Strictness::Ordinary => "has no answer",
        Strictness::Lenient => "has no answer, and its result has no `Default` for a lenient mock",
        Strictness::Strict => "has no answer, and a strict double gives none that the test did not stub",
    };
    let counted = counted.iter().map(|counted| why_not_counted(call, counted));
    let spent = spent.iter().map(|source| format!("{}\nused up", written(*source, &"")));
    let stubs = stubs.iter().map(|stub| {
        let reasons = reasons(call, &stub.narrowing).unwrap_or("it is for another of the calls that match".to_owned());
        format!("{}\n{reasons}", written(stub.source, &stub.narrowing))
    });
    headline(call, problem)
        .section("stubs that did not apply", *total, counted.chain(spent).chain(stubs))
        .calls("recent calls", &call.recent)
        .advice("to answer it, add", paste::stub(call))
}

/// Why the call does not pass a narrowing, if it does not.
fn reasons(call: &FailedCall, narrowing: &Narrowing<'_>) -> Option<String> {
    let reasons = mismatch::reasons(narrowing, call.name.method, &Subject::recorded(&call.arguments, call.origin));
    (!reasons.is_empty()).then(|| reasons.join("\n"))
}

fn why_not_counted(call: &FailedCall, Tally { selection, times, location, calls }: &Tally) -> String {
    let narrowing = &selection.narrowing;
    let state = format!("expects {times}, and has had {calls}");
    // A predicate is blamed when nothing else is, and here the count may be.
    let is_spent = times.most() == Some(*calls) && narrowing.has_predicate();
    let reasons = reasons(call, narrowing).filter(|_| !is_spent).map(|reasons| format!("\n{reasons}"));
    format!("{}: {narrowing}.times(..) {state}{}", place(location), reasons.unwrap_or_default())
}
