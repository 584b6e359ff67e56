//! Failures raised inside a call.

use super::layout::Report;
use super::names::{type_arguments, written};
use super::words::{place, snake_case};
use super::{caller, line, mismatch};
use crate::engine::double::Role;
use crate::engine::failure::{FailedCall, Problem, Unanswered};
use crate::engine::name::Name;
use crate::engine::narrowing::{Subject, Unmatchable};
use crate::engine::stub::Stub;
use crate::value::store::Denied;

pub(super) fn failed(call: &FailedCall, problem: &Problem) -> String {
    let problem = match problem {
        Problem::Unanswered(_) if call.name.role == Role::Classless => return classless(call),
        Problem::Unanswered(passed) => return unanswered(call, passed),
        Problem::TooMany { narrowing, times, location, count } => format!(
            "is one call too many: {}{narrowing} expects {times} (at {}), and this makes {count}",
            call.name,
            place(location)
        ),
        Problem::Unmatchable(Unmatchable(position, why)) => {
            format!("cannot be matched on `{}`: {why}", call.name.method.parameters[*position])
        }
        Problem::Unassignable(why) => format!("cannot set the property: {why}"),
        Problem::NoOriginal => {
            "is stubbed with `calls_original()`, but has no original: give it an answer, or mock with `wrapping(real)`"
                .to_owned()
        }
        Problem::Denied(source, denied) => {
            format!("cannot be answered: its `{}` at {} {}", source.verb, source.location, why_denied(*denied))
        }
        Problem::Signature(reason) => reason.clone(),
    };
    headline(call, &problem).calls("recent calls", &call.recent).finish()
}

fn headline(FailedCall { name, location, origin, arguments, .. }: &FailedCall, problem: &str) -> Report {
    let shown = line::call(name, name.method, *origin, arguments);
    let is_lost = name.info.is_definition(location) || caller::is_in_std(location);
    let traced = is_lost.then(|| caller::from_backtrace(name.info.name, name.method.name)).flatten();
    Report::new(format!("{shown} {problem}\n    called at {}", traced.unwrap_or_else(|| location.to_string())))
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

fn classless(call: &FailedCall) -> String {
    let (class, method) = (call.name.info.name, call.name.method);
    headline(call, "has no answer, because no class guard is alive on this thread").advice(
        "bind a guard that outlives the call; from another thread, enter the test's `mocky::Scope` or use `#[mocky::isolated]`",
        format!("let class = mocky::class::<{class}>(); class.{}.returns(/* {} */);", method.name, method.result),
    )
}

fn unanswered(call: &FailedCall, Unanswered { is_lenient, spent, stubs, total }: &Unanswered) -> String {
    let problem =
        if *is_lenient { "has no answer, and its result has no `Default` for a lenient mock" } else { "has no answer" };
    let spent = spent.iter().map(|source| format!("{}\nused up", written(*source, &"")));
    headline(call, problem)
        .section("stubs that did not apply", *total, spent.chain(stubs.iter().map(|stub| why_not(call, stub))))
        .calls("recent calls", &call.recent)
        .advice("to answer it, add", line_to_paste(call))
}

fn why_not(call: &FailedCall, stub: &Stub) -> String {
    let subject = Subject::recorded(&call.arguments, call.origin);
    let mut reasons = mismatch::reasons(&stub.narrowing, call.name.method, &subject);
    if reasons.is_empty() {
        reasons.push("it is for another of the calls that match".to_owned());
    }
    format!("{}\n{}", written(stub.source, &stub.narrowing), reasons.join("\n"))
}

fn line_to_paste(FailedCall { name, origin, .. }: &FailedCall) -> String {
    let types = type_arguments(*origin).map(|types| format!(".of{types}()")).unwrap_or_default();
    let verb = match name.method.result {
        "!" => return format!("{}.panics(\"..\");", variable(name)),
        result if result.starts_with('&') && !result.starts_with("&'static") => "lends",
        _ => "returns",
    };
    format!("{}{types}.{verb}(/* {} */);", variable(name), name.method.result)
}

/// The likeliest spelling of the recorder in the test.
fn variable(name: &Name) -> String {
    let double = match name.instance {
        _ if name.role == Role::Class => "class".to_owned(),
        Some(index) => format!("class.instance({index})"),
        None if name.is_given => name.double.clone(),
        None => snake_case(name.info.name.trim_start_matches("Mock")),
    };
    match (double.as_str(), name.method.name) {
        ("", _) => "function".to_owned(),
        (double, "") => double.to_owned(),
        (double, method) => format!("{double}.{method}"),
    }
}
