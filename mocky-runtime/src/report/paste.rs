//! Code that a failure tells the test to add.

use super::names::type_arguments;
use super::words::snake_case;
use crate::engine::checks::failure::FailedCall;
use crate::engine::state::double::Role;
use crate::engine::state::info::Method;
use crate::engine::state::name::Name;

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static struct super \
    trait true try type typeof unsafe unsized use virtual where while yield";

/// A statement that would answer the call, once the test has put a value in place of its comment.
pub(super) fn stub(FailedCall { name, origin, .. }: &FailedCall) -> String {
    // The type of a closure or an `async` block prints in braces, and cannot be written.
    let types = type_arguments(*origin).filter(|types| !types.contains('{'));
    let of = types.map(|types| format!(".of{types}()")).unwrap_or_default();
    format!("{}{of}.{};", recorder(name), name.method.answer)
}

/// `answers(|id, key| ..)`
pub(super) fn answers(method: &Method) -> String {
    let parameters: Vec<_> = method.parameters.iter().map(|name| if is_variable(name) { name } else { "_" }).collect();
    format!("answers(|{}| ..)", parameters.join(", "))
}

/// The likeliest spelling of the recorder in the test.
fn recorder(name: &Name) -> String {
    let double = match (name.role, name.instance) {
        (Role::Spy, _) => return "spy".to_owned(),
        (Role::Class | Role::Unguarded, _) => "class".to_owned(),
        (_, Some(index)) => format!("class.instance({index})"),
        _ if name.is_given && is_variable(&name.double) => name.double.clone(),
        _ if name.method.name.is_empty() => "function".to_owned(),
        _ => Some(snake_case(name.info.name.trim_start_matches("Mock")))
            .filter(|name| is_variable(name))
            .unwrap_or_else(|| "mock".to_owned()),
    };
    match name.method.name {
        "" => double,
        method => format!("{double}.{method}"),
    }
}

fn is_variable(name: &str) -> bool {
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || c == '_')
        && !KEYWORDS.split(' ').any(|keyword| keyword == name)
}
