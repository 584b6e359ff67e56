//! The part of mocky's message that names the same failure of the same method, and no other.

use heck::ToSnakeCase;
use syn::{Expr, Lit};

use super::message::{Failure, Message};
use crate::bodies::{File, VariableId};
use crate::editing::matchers;
use crate::expectations::{Expectation, Stage};
use crate::source::lexer::code_only;
use crate::source::syntax::compact;
use crate::survey::mocks::{Method, Mock, Receiver};

/// `nearby` are the expectations that the test may set. `None` if mocky's words would also fit another of them.
pub fn translate(file: &File, message: &Message, nearby: &[&Expectation]) -> Option<String> {
    let is_named = |own: &&Expectation| message.method.is_none_or(|(_, method)| method.name == own.method.name);
    let (own, others): (Vec<_>, Vec<_>) = nearby.iter().copied().partition(is_named);
    let label = message.method.map(label).unwrap_or_default();
    let call = call(message);
    let counted = |words: &str| match message.method {
        Some(_) if own.iter().all(|own| narrowing(file, own).as_deref() == Some("")) => {
            let exceeded = message.expected.filter(|most| *most > 0);
            match agreed(own.iter().map(|own| own.count())) {
                Some(count) if exceeded.is_some() && count.1 == exceeded => {
                    format!("{words}: {label} expects {}", times(count))
                }
                _ => format!("{words}: {label} expects"),
            }
        }
        Some(_) => format!("{words}: {label}"),
        None => words.to_owned(),
    };
    Some(match message.failure {
        Some(Failure::TooFew) => return too_few(file, message, &own, &others),
        Some(Failure::TooMany) => counted("is one call too many"),
        Some(Failure::Forbidden) => counted("is forbidden"),
        Some(Failure::OutOfTurn) => {
            call.map_or_else(|| "for its sequence".to_owned(), |call| format!("{call} is too "))
        }
        Some(Failure::Unmatched) if !own.is_empty() && own.iter().all(|own| lapses_unused(file, own)) => {
            format!("{label} is called after its guard")
        }
        // Among several expectations, mockall says this of a call too many as well, and mocky does not.
        Some(Failure::Unmatched) if may_run_out(&own) => match (call, message.method) {
            (Some(call), _) if own.iter().any(|own| own.has(Stage::Narrowing)) => format!("{call} "),
            (Some(call), _) => format!("{call} is "),
            (None, Some(_)) => format!("{label}("),
            (None, None) => "called at".to_owned(),
        },
        Some(Failure::Unmatched | Failure::Unanswered) => match (call, message.method) {
            (Some(call), Some((mock, _))) if mock.is_module() && own.is_empty() => format!("{call} is under"),
            (Some(call), _) => format!("{call} has no answer"),
            // Only the advice of this failure names the method right after its own words.
            (None, Some((mock, method))) if method.receiver != Receiver::None => {
                format!("add:\n    {}.{}.", mock.name.trim_start_matches("Mock").to_snake_case(), method.field)
            }
            (None, Some((mock, method))) if !mock.is_module() => format!(" class.{}.", method.field),
            (None, _) => "has no answer".to_owned(),
        },
        None if message.method.is_some() => call.unwrap_or(label),
        None => " expects ".to_owned(),
    })
}

fn label((mock, method): (&Mock, &Method)) -> String {
    match method.receiver {
        _ if mock.is_module() => method.name.clone(),
        Receiver::None => format!("{}::{}", mock.name, method.name),
        _ => format!("{}.{}", mock.name, method.name),
    }
}

/// The failing call as mocky prints it, if that can be known.
fn call(message: &Message) -> Option<String> {
    let (mock, method) = message.method?;
    let arguments = message.arguments.as_deref().or(method.params.is_empty().then_some(&[]))?;
    let named = method.params.iter().zip(arguments).map(|(param, value)| {
        let name = param.name.as_ref()?.trim_start_matches("r#");
        (value != "?").then(|| format!("{name}: {value}"))
    });
    let named: Vec<_> = named.collect::<Option<_>>()?;
    let is_printed = method.type_arguments.is_empty() && !method.takes_shared_owner;
    is_printed.then(|| format!("{}({})", label((mock, method)), named.join(", ")))
}

/// Whether an expectation ends an inner block that also holds its context, so that no call can reach it.
fn lapses_unused(file: &File, expectation: &Expectation) -> bool {
    let chain = expectation.head();
    let context = expectation.call().and_then(|call| file.bodies.variable(&call.receiver));
    let end = file.bodies.function_at(chain.span.start).map_or(0, |function| function.span.end);
    let after = file.source.text.get(chain.position.block.end..end).unwrap_or_default();
    // A generic mock has a class for each of its type arguments.
    let is_same_class = |context: VariableId| {
        let made = compact(&file.bodies.variables[context].initializer);
        made.rsplit_once("::").is_some_and(|(owner, _)| code_only(after).contains(owner))
    };
    expectation.method.receiver == Receiver::None
        && context.is_some_and(is_same_class)
        && chain.position.statements.len() > 1
        && context.is_some_and(|context| file.bodies.variables[context].position.block == chain.position.block)
        && file
            .source
            .text
            .get(chain.statement().end..chain.position.block.end)
            .is_some_and(|rest| code_only(rest) == "}")
}

fn may_run_out(expectations: &[&Expectation]) -> bool {
    let has_namesake =
        |own: &Expectation| expectations.iter().filter(|other| other.method.name == own.method.name).count() > 1;
    expectations.iter().any(|own| own.has(Stage::Count) && has_namesake(own))
}

/// mocky's line is `MockX.f.with(1) expects 2 calls, but had 1`.
fn too_few(file: &File, message: &Message, own: &[&Expectation], others: &[&Expectation]) -> Option<String> {
    let may_fail = |own: &&&Expectation| {
        own.has(Stage::Count)
            && own.count().is_none_or(|(least, _)| least > 0 && message.expected.is_none_or(|own| own == least))
    };
    let failing: Vec<_> = own.iter().filter(may_fail).collect();
    let had = message.calls.map_or_else(|| ", but had".to_owned(), |calls| format!(", but had {calls}"));
    let (narrowing, count) = match failing[..] {
        [] => (message.is_for_any_call.then(String::new), message.expected.map(|count| (count, Some(count)))),
        _ => (agreed(failing.iter().map(|own| narrowing(file, own))), agreed(failing.iter().map(|own| own.count()))),
    };
    match (message.method, narrowing, count) {
        (Some(method), Some(narrowing), Some(count)) => {
            Some(format!("{}{narrowing} expects {}{had}", label(method), times(count)))
        }
        (Some(_), ..) if others.iter().any(|other| may_fail(&other)) => None,
        (.., Some(count)) if message.expected.is_some() => Some(format!("expects {}{had}", times(count))),
        _ if message.calls.is_some() => Some(had),
        _ => Some("did not get enough calls".to_owned()),
    }
}

fn agreed<T: PartialEq>(mut values: impl Iterator<Item = Option<T>>) -> Option<T> {
    let first = values.next()?;
    values.all(|value| value == first).then_some(first)?
}

fn times((least, most): (usize, Option<usize>)) -> String {
    let calls = format!("{least} call{}", if least == 1 { "" } else { "s" });
    match most {
        None => format!("at least {calls}"),
        Some(most) if most == least => calls,
        Some(most) if least == 0 => format!("at most {}", times((most, Some(most)))),
        Some(most) => format!("{least} to {most} calls"),
    }
}

/// How mocky prints the narrowing that an expectation gets, if that can be known.
fn narrowing(file: &File, expectation: &Expectation) -> Option<String> {
    if !expectation.method.type_arguments.is_empty() {
        return None;
    }
    let Some(call) = expectation.steps(Stage::Narrowing).last() else { return Some(String::new()) };
    if call.method != "with" {
        return (call.method == "withf").then(|| ".when(..)".to_owned());
    }
    let printed = call.args.iter().map(|predicate| {
        let (name, _, maker) = matchers::maker(file, predicate)?;
        match (name.as_str(), maker.args.first()) {
            ("always", _) => Some("any()".to_owned()),
            ("eq", Some(Expr::Lit(literal))) => match &literal.lit {
                Lit::Int(number) => Some(number.base10_digits().to_owned()),
                Lit::Bool(flag) => Some(flag.value.to_string()),
                Lit::Str(text) => Some(format!("{:?}", text.value())),
                _ => None,
            },
            _ => None,
        }
    });
    let printed: Vec<_> = printed.collect::<Option<_>>()?;
    Some(if printed.iter().all(|own| own == "any()") {
        String::new()
    } else {
        format!(".with({})", printed.join(", "))
    })
}
