//! Failures of tests that would otherwise pass without checking anything, or that ask for what cannot be.

use crate::engine::checks::failure::{Guarded, Misuse};
use crate::report::words::{counted, place};

pub(crate) fn explained(misuse: &Misuse<'_>) -> String {
    match misuse {
        Misuse::InstanceMethodOnClass(name) => format!(
            "{name} belongs to instances, so the class never sees its calls: use `class.instance(i).{}`, \
             or stub it for all in `class.every(|m| ..)`",
            name.method.name
        ),
        Misuse::StaticMethodOnInstance(name) => format!(
            "{name} has no receiver, so its calls go to the class: bind `let class = mocky::class::<{}>();` and use `class.{}`",
            name.info.name, name.method.name
        ),
        Misuse::Unlogged(name, calls) => format!(
            "{name} left {} out of its log under `record(false)`, so an assertion would be a guess: \
             call `clear_calls()` after `record(true)`",
            counted(*calls, "call")
        ),
        Misuse::NeverBuilt { instance, built } => format!(
            "{} was never built, so it has no calls to ask about: the class built {}; check `class.count()` or the index",
            instance.name(),
            counted(*built, "instance")
        ),
        Misuse::UnusedGuard(guarded, installed) => format!(
            "the {} installed at {} was stubbed, then dropped with no call and no query. Bind the guard with `let` so that it \
             outlives the code under test; if that code runs on another thread, use `mocky::Scope` or `#[mocky::isolated]`; \
             if no call is fine, use `mocky::lenient`",
            match guarded {
                Guarded::Spy(name) => format!("spy on {name}"),
                Guarded::Class(name) => format!("class of {name}"),
            },
            place(installed)
        ),
        Misuse::LapsedGuard(name, installed) => format!(
            "{name} is called after its guard from {} has dropped, so the answer on that guard never applied. Bind the guard \
             with `let` so that it outlives the code under test; if this call should not take the answer, use `mocky::lenient`",
            place(installed)
        ),
        Misuse::SecondWindow(selection) => {
            format!("{selection} already picks calls by position: use one `nth` or `next`")
        }
        Misuse::FilterAfterNth(selection) => format!(
            "{selection} has picked its call, so `with`, `when` and `on` cannot follow it: write `with(..).nth(i)` to count \
             only the calls that match, or read `call(i)` to check the arguments of one call"
        ),
        Misuse::Contradiction(selection) => format!(
            "{selection} matches no call, because a call would have to pass both: write a statement for each, or \
             `with(any_of([a, b]))` for either value"
        ),
        Misuse::SecondAnswer(selection) => format!(
            "{selection} is one call, which has its answer already: write another `nth` for the next, or `returns_each([a, b])`"
        ),
        Misuse::UncountedCalls(selection, calls) => format!(
            "{selection} counts from the start of the log, and cannot tell whether {} before it matched: write it before \
             the first call, call `clear_calls()` to count from here, or use `next`",
            counted(*calls, "call")
        ),
        Misuse::CountAfterWindow(selection) => format!(
            "{selection} picks calls by position, so `times` cannot follow it: leave out `nth` or `next`, and write one \
             counted stub after another, as in `times(2).returns(a)` and then `times(1).returns(b)`"
        ),
        Misuse::EmptyCount(selection, times) => {
            format!("{selection}.times(..) asks for {times}, which no calls can meet: `times(0)` forbids them")
        }
        Misuse::RepeatedStep(selection) => {
            format!("{selection} is a step of this sequence already: for a later step, write another `times(..)`")
        }
        Misuse::OnceForMany(selection, verb) => {
            format!("{selection}.{verb}(..) can answer only one call: leave out `next`")
        }
    }
}
