//! Failures raised inside a call.

use std::sync::Arc;

use super::{Report, caller, line, mismatch, text};
use crate::call::Invocation;
use crate::double::{Role, Slot};
use crate::expectation::Limit;
use crate::table::narrowing::{Narrowing, Subject};
use crate::table::stub::{Source, Stub};
use crate::table::watcher::Duty;

const STUBS_SHOWN: usize = 20;
const RECENT_CALLS: usize = 5;

fn headline(call: &Invocation<'_>, problem: &str) -> Report {
    let (slot, info) = (call.slot(), call.slot().double.info);
    let shown = line::call(&slot.label(), slot.method(), call.origin, &call.arguments());
    let is_lost = info.is_definition(call.location) || caller::is_in_std(call.location);
    let traced = is_lost.then(|| caller::from_backtrace(info.name, slot.method().name())).flatten();
    Report::new(format!("{shown} {problem}\n    called at {}", traced.unwrap_or_else(|| call.location.to_string())))
}

fn with_recent_calls(report: Report, call: &Invocation<'_>) -> Report {
    report.recent_calls(&call.slot().double, RECENT_CALLS, call.seq)
}

pub(crate) fn refused(call: &Invocation<'_>, problem: &str) -> String {
    with_recent_calls(headline(call, problem), call).finish()
}

pub(crate) fn too_many(call: &Invocation<'_>, narrowing: &Narrowing<'_>, limit: &Limit, count: usize) -> String {
    let expected =
        format!("{}{narrowing} expects {} (at {})", call.slot().label(), limit.times, line::place(limit.location));
    refused(call, &format!("is one call too many: {expected}, and this makes {count}"))
}

pub(crate) fn unanswered(call: &Invocation<'_>) -> String {
    let slot = call.slot();
    let (method, class) = (slot.method(), slot.double.info.name);
    if matches!(slot.double.role, Role::Classless) {
        return headline(call, "has no answer, because no class guard is alive on this thread").advice(
            "bind a guard that outlives the call; from another thread, enter the test's `mocky::Scope` or use `#[mocky::isolated]`",
            format!("let class = mocky::class::<{class}>(); class.{}.returns(/* {} */);", method.name(), method.result()),
        );
    }
    let problem = if slot.double.is_lenient() {
        "has no answer, and its result has no `Default` for a lenient mock"
    } else {
        "has no answer"
    };
    with_recent_calls(with_stubs(headline(call, problem), call), call).advice("to answer it, add", line_to_paste(call))
}

fn with_stubs(report: Report, call: &Invocation<'_>) -> Report {
    let (mut used_up, mut stubs) = (Vec::new(), Vec::new());
    let total = call.slot().with_table(|table| {
        for source in table.spent() {
            used_up.push(format!("{}\nused up", written(*source, "")));
        }
        for watcher in table.watchers() {
            if let Duty::Nth(nth) = &watcher.duty {
                stubs.push(Arc::clone(&nth.stub));
            }
        }
        let ranked = table.stubs.in_order();
        let total = used_up.len() + stubs.len() + ranked.len();
        for shown in ranked.iter().take(STUBS_SHOWN) {
            stubs.push(Arc::clone(&shown.stub));
        }
        total
    });
    report.section("stubs that did not apply", total, &|at| match at.checked_sub(used_up.len()) {
        None => Some(used_up[at].clone()),
        Some(at) if at < STUBS_SHOWN => Some(why_not(call, &stubs[at])),
        Some(_) => None,
    })
}

fn why_not(call: &Invocation<'_>, stub: &Stub) -> String {
    let arguments = call.arguments();
    let mut reasons =
        mismatch::reasons(&stub.narrowing, call.slot().method(), &Subject::recorded(&arguments, call.origin));
    if reasons.is_empty() {
        reasons.push("it is for another of the calls that match".to_owned());
    }
    format!("{}\n{}", written(stub.source, &stub.narrowing.to_string()), text::joined(&reasons, "\n"))
}

/// `src/lib.rs:7: .with(1).returns(..)`
pub(crate) fn written(source: Source, narrowing: &str) -> String {
    format!("{}: {narrowing}.{}(..)", line::place(source.location), source.verb)
}

fn line_to_paste(call: &Invocation<'_>) -> String {
    let slot = call.slot();
    let method = slot.method();
    let types = call
        .origin
        .and_then(|origin| origin.instantiation)
        .map(|types| format!(".of{}()", types.turbofish()))
        .unwrap_or_default();
    let verb = match method.result() {
        "!" => return format!("{}.panics(\"..\");", variable(slot)),
        result if result.starts_with('&') && !result.starts_with("&'static") => "lends",
        _ => "returns",
    };
    format!("{}{types}.{verb}(/* {} */);", variable(slot), method.result())
}

/// The likeliest spelling of the recorder in the test.
fn variable(slot: &Slot) -> String {
    let double = &slot.double;
    let owner = match (&double.role, double.membership()) {
        (Role::Class(_), _) => "class".to_owned(),
        (_, Some(member)) if double.class().is_some() => format!("class.instance({})", member.index),
        _ => double.given_name().unwrap_or_else(|| text::snake_case(double.info.name.trim_start_matches("Mock"))),
    };
    match (owner.as_str(), slot.method().name()) {
        ("", _) => "function".to_owned(),
        (owner, "") => owner.to_owned(),
        (owner, method) => format!("{owner}.{method}"),
    }
}
