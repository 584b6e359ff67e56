//! Dropping each `mut` that only mockall needed.

use syn::Expr;

use crate::bodies::types::Kind;
use crate::bodies::{Access, File, Use, Variable};
use crate::editing::Rewriter;
use crate::expectations::Census;
use crate::source::Span;
use crate::source::macros::metavariable;
use crate::source::syntax::{root_variable, span};
use crate::survey::mocks::Receiver;

/// Macros of the standard library that do not change their arguments.
const READERS: [&str; 11] =
    ["assert", "assert_eq", "assert_ne", "dbg", "eprintln", "format", "matches", "panic", "print", "println", "vec"];

const ANYWHERE: Span = 0..usize::MAX;

pub fn rewrite(rewriter: &mut Rewriter, census: &Census) {
    let file = rewriter.file;
    for expectation in census.of(file) {
        let places = expectation.receivers().chain(expectation.sequences());
        rewriter.relaxed.extend(places.filter_map(root_variable).map(|variable| span(variable).start));
    }
    for variable in &file.bodies.variables {
        if let Some(keyword) = &variable.mutability
            && need(rewriter, variable, &ANYWHERE, 2) == Need::Gone
        {
            rewriter.edits.remove(keyword.clone());
        }
    }
}

/// What a use, or all of a variable's, asks for. The greatest decides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    None,
    /// It needed `mut` for mockall.
    Gone,
    Possible,
}

/// `depth` is how many more macros and closures to look into.
fn need(rewriter: &Rewriter, variable: &Variable, within: &Span, depth: usize) -> Need {
    let file = rewriter.file;
    let variables = &rewriter.file.bodies.variables;
    let of_use = |one: &Use| match (&one.access, &variable.initializer) {
        _ if rewriter.relaxed.contains(&one.span.start) => Need::Gone,
        (Access::Read, _) => Need::None,
        (Access::Method { receiver, name }, _) if !may_mutate(file, &file.kind(receiver), name) => Need::None,
        (Access::Macro(name), _) if READERS.contains(&name.as_str()) => Need::None,
        _ if depth == 0 => Need::Possible,
        // We cannot tell which `$name` the variable becomes, so all of them count.
        (Access::Macro(name), _) => {
            let in_rules = variables.iter().filter(|other| other.position.rule.as_ref() == Some(name));
            let parameters = in_rules.filter(|other| metavariable(&other.name.to_string()).is_some());
            parameters.map(|parameter| need(rewriter, parameter, &ANYWHERE, depth - 1)).max().unwrap_or(Need::Possible)
        }
        // A closure needs what its body needs of the variables that it captures.
        (Access::Called, Some(closure @ Expr::Closure(_))) => {
            let body = span(closure);
            let outer = variables.iter().filter(|other| !body.contains(&span(&other.name).start));
            outer.map(|other| need(rewriter, other, &body, depth - 1)).max().unwrap_or(Need::None)
        }
        _ => Need::Possible,
    };
    variable.uses.iter().filter(|one| within.contains(&one.span.start)).map(of_use).max().unwrap_or(Need::None)
}

fn may_mutate(file: &File, receiver: &Kind, method: &str) -> bool {
    let (owner, mock) = match receiver {
        Kind::Mock(mock) => (&file.survey.mocks[*mock].name, Some(*mock)),
        Kind::Named(name, _) => (name, file.mock_behind(receiver)),
        _ => return method != "clone",
    };
    let mocked = mock.and_then(|mock| file.survey.mocks[mock].method(method.trim_start_matches("r#")));
    let written = file.survey.items.functions(method).filter(|function| function.owner.as_ref() == Some(owner));
    let receivers: Vec<_> = written.map(|function| function.receiver).chain(mocked.map(|own| own.receiver)).collect();
    receivers.contains(&Receiver::Mutable) || (receivers.is_empty() && !["clone", "into"].contains(&method))
}
