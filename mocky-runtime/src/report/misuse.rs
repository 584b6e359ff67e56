//! Failures of tests that would otherwise pass without checking anything.

use std::panic::Location;

use super::line;
use super::text::counted;
use crate::double::{Double, Slot};

pub(crate) fn instance_method_on_class(slot: &Slot) -> String {
    let method = slot.method().name();
    format!(
        "{} belongs to instances, so the class never sees its calls: use `class.instance(i).{method}`, \
         or stub it for all in `class.every(|m| ..)`",
        slot.label()
    )
}

pub(crate) fn static_method_on_instance(slot: &Slot) -> String {
    format!(
        "{} has no receiver, so its calls go to the class: bind `let class = mocky::class::<{}>();` and use `class.{}`",
        slot.label(),
        slot.double.info.name,
        slot.method().name()
    )
}

pub(crate) fn unlogged(slot: &Slot, calls: usize) -> String {
    format!(
        "{} left {} out of its log under `record(false)`, so an assertion would be a guess: \
         call `clear_calls()` after `record(true)`",
        slot.label(),
        counted(calls, "call")
    )
}

pub(crate) fn never_built(instance: &Double) -> String {
    let built = instance.class().map_or(0, |class| class.instances().built());
    format!(
        "{} was never built, so it has no calls to ask about: the class built {}; check `class.count()` or the index",
        instance.name(),
        counted(built, "instance")
    )
}

pub(crate) fn unused_guard(what: &str, installed: &Location<'_>) -> String {
    format!(
        "the {what} installed at {} was stubbed, then dropped with no call and no query. Bind the guard with `let` so that it \
         outlives the code under test; if that code runs on another thread, use `mocky::Scope` or `#[mocky::isolated]`; \
         if no call is fine, use `mocky::lenient`",
        line::place(installed)
    )
}
