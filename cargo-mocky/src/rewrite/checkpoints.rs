//! `checkpoint()`, which is `verify` and then `reset`.

use syn::Expr;

use super::contexts;
use super::statements::write_statements;
use crate::bodies::types::Kind;
use crate::bodies::{Chain, File, Slot};
use crate::editing::Rewriter;
use crate::editing::claims::Part;
use crate::expectations::Census;
use crate::report::Counted;
use crate::source::macros::metavariable;
use crate::source::syntax::{as_call, last_name, method_calls, root_variable, span, words};
use crate::survey::names::MockId;

pub fn rewrite(rewriter: &mut Rewriter, census: &Census) {
    let file = rewriter.file;
    for chain in &file.bodies.chains {
        let statements = match (&chain.expr, as_call(&chain.expr)) {
            (Expr::MethodCall(call), _) if call.method == "checkpoint" && call.args.is_empty() => {
                of_value(rewriter, chain, &call.receiver, census)
            }
            (_, Some((path, call))) if last_name(path) == "checkpoint" => {
                let Kind::Mock(mock) = file.kind_of_name(path, 1) else { continue };
                match call.args.first() {
                    _ if !rewriter.claim(chain.span.clone(), [Part::Mock(mock)]) => None,
                    Some(Expr::Reference(borrow)) => Some(of_mock(rewriter, &borrow.expr)),
                    Some(borrowed) => Some(of_mock(rewriter, borrowed)),
                    None => of_module(rewriter, chain, mock),
                }
            }
            _ => None,
        };
        let Some(statements) = statements else { continue };
        rewriter.count(Counted::Checkpoint);
        match &chain.slot {
            Slot::Statement(statement) if statements[0].starts_with("let ") => {
                let block = format!("{}{{ {}; }}", file.attributes(statement), statements.join("; "));
                rewriter.edits.replace(statement.clone(), block);
            }
            _ => write_statements(rewriter, chain, &statements),
        }
    }
}

/// The statements for a checkpoint on a mock or a context, or `None` if the receiver is neither.
fn of_value(rewriter: &mut Rewriter, chain: &Chain, receiver: &Expr, census: &Census) -> Option<Vec<String>> {
    let file = rewriter.file;
    let kind = file.kind(receiver);
    let mocks = match &kind {
        Kind::Context(mock, _) | Kind::Mock(mock) => vec![*mock],
        Kind::Named(owner, _) if file.survey.items.declares(owner, "checkpoint") => return None,
        Kind::Foreign | Kind::Tuple(_) => return None,
        Kind::Named(..) | Kind::Unknown => {
            file.mock_behind(&kind).map_or_else(|| mocks_of_namesakes(file, receiver, census), |mock| vec![mock])
        }
    };
    if mocks.is_empty() || !rewriter.claim(chain.span.clone(), mocks.into_iter().map(Part::Mock)) {
        return None;
    }
    if let Kind::Context(mock, method) = kind
        && !file.survey.mocks[mock].is_module()
    {
        let text = rewriter.text(receiver);
        let field = &file.survey.mocks[mock].method(&method)?.field;
        return Some(vec![format!("{text}.{field}.verify()"), format!("{text}.{field}.reset()")]);
    }
    Some(of_mock(rewriter, receiver))
}

fn of_mock(rewriter: &mut Rewriter, receiver: &Expr) -> Vec<String> {
    rewriter.relaxed.extend(root_variable(receiver).map(|variable| span(variable).start));
    let borrowed = format!("{}{}", rewriter.file.borrow_of(receiver), rewriter.text(receiver));
    let is_place = root_variable(receiver).is_some();
    let (binding, mock) =
        if is_place { (None, borrowed.as_str()) } else { (Some(format!("let mock = {borrowed}")), "mock") };
    binding.into_iter().chain(["verify", "reset"].map(|verb| format!("mocky::{verb}({mock})"))).collect()
}

/// With no type to go by, a receiver is a mock if the file sets expectations on one that ends in the same name.
fn mocks_of_namesakes(file: &File, receiver: &Expr, census: &Census) -> Vec<MockId> {
    let name = |expr: &Expr| words(method_calls(expr).0).pop().map(|word| word.ident);
    let is_macros = name(receiver).is_some_and(|name| metavariable(&name.to_string()).is_some());
    let all = census.of(file).iter().chain(census.kept(file));
    let namesakes = all.filter(|own| own.receiver().is_some_and(|other| is_macros || name(other) == name(receiver)));
    namesakes.flat_map(|expectation| expectation.mocks.clone()).collect()
}

/// A module's checkpoint covers those of its spies that are in scope.
fn of_module(rewriter: &mut Rewriter, chain: &Chain, mock: MockId) -> Option<Vec<String>> {
    let file = rewriter.file;
    let offset = chain.span.start;
    let variables =
        contexts::find(file).into_iter().filter(|context| context.mock == mock).filter_map(|own| own.variable);
    let spies: Vec<_> = variables
        .map(|variable| &file.bodies.variables[variable])
        .filter(|variable| variable.position.block.contains(&offset) && span(&variable.name).start < offset)
        .map(|variable| format!("&{}", variable.name))
        .collect();
    let is_shadowed = spies.iter().enumerate().any(|(index, spy)| spies[..index].contains(spy));
    if spies.is_empty() || is_shadowed || !file.survey.mocks[mock].is_module() {
        let advice = "call `checkpoint()` as a method, on each mock or context";
        rewriter.problem(&chain.expr, "cannot tell which contexts this checkpoint covers", advice);
        return None;
    }
    let spies = if let [only] = spies.as_slice() { only.clone() } else { format!("({})", spies.join(", ")) };
    Some(["verify", "reset"].map(|verb| format!("mocky::{verb}({spies})")).into())
}
