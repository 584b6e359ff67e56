//! The sequences and predicates that an expectation's steps tie it to.

use syn::{Expr, ExprMethodCall};

use super::Stage;
use crate::bodies::{Chain, File, VariableId};
use crate::editing::claims::Part;
use crate::editing::matchers;
use crate::source::syntax::{as_call, as_ident, span};

pub fn of_steps<'c>(file: &File, calls: impl IntoIterator<Item = &'c ExprMethodCall>) -> Vec<Part> {
    let mut parts = Vec::new();
    for call in calls {
        if call.method == "in_sequence" {
            parts.push(sequence(file, call.args.first().and_then(|argument| borrowed_variable(file, argument))));
        } else if call.method == "with" && !call.args.iter().all(|predicate| is_made_in_place(file, predicate)) {
            parts.push(Part::Predicates(file.source.package));
        }
    }
    parts
}

/// The sequence that the name `Sequence` at an offset is about.
pub fn sequence_at(file: &File, offset: usize) -> Part {
    let mut variables =
        file.bodies.variables.iter().enumerate().filter(|(_, own)| own.position.block.contains(&offset));
    let declared = variables.rfind(|(_, own)| {
        own.ty.as_ref().is_some_and(|ty| span(ty).contains(&offset))
            || own.initializer.as_ref().is_some_and(|value| as_call(value).is_some() && span(value).contains(&offset))
    });
    sequence(file, declared.map(|(variable, _)| variable))
}

/// Whether a chain that is no known expectation still has the steps of one, which take mockall's values.
pub fn is_stray(chain: &Chain) -> bool {
    let calls = chain.calls();
    let opener = calls.iter().position(|call| call.args.is_empty() && call.method.to_string().starts_with("expect"));
    let Some(first) = opener.map(|opener| opener + 1).or(as_ident(chain.root()).map(|_| 0)) else { return false };
    let steps = &calls[first..];
    let takes_value = |call: &&ExprMethodCall| match call.args.first() {
        _ if call.method == "in_sequence" => true,
        // Many types have a `with`, and it mostly takes a closure.
        argument => call.method == "with" && !matches!(argument, Some(Expr::Closure(_))),
    };
    (opener.is_some() || steps.iter().all(|call| Stage::of(call).is_some())) && steps.iter().any(takes_value)
}

fn sequence(file: &File, variable: Option<VariableId>) -> Part {
    let is_local = |&id: &VariableId| {
        let variable = &file.bodies.variables[id];
        let chains = file.bodies.chains.iter().filter(|chain| chain.position.function == variable.position.function);
        let steps = chains.flat_map(Chain::calls).filter(|call| call.method == "in_sequence");
        let joined = steps.filter(|call| call.args.first().and_then(|own| borrowed_variable(file, own)) == Some(id));
        let constructor = variable.initializer.as_ref().and_then(as_call);
        constructor.is_some_and(|(path, _)| path.segments.len() > 1) && joined.count() == variable.uses.len()
    };
    match variable.filter(is_local) {
        Some(variable) => Part::Sequence(file.place(span(&file.bodies.variables[variable].name).start)),
        None => Part::Sequences(file.source.package),
    }
}

fn borrowed_variable(file: &File, argument: &Expr) -> Option<VariableId> {
    if let Expr::Reference(borrow) = argument { file.bodies.variable(&borrow.expr) } else { None }
}

fn is_made_in_place(file: &File, predicate: &Expr) -> bool {
    match predicate {
        Expr::Paren(inner) => is_made_in_place(file, &inner.expr),
        Expr::MethodCall(call) => {
            [&*call.receiver].into_iter().chain(&call.args).all(|own| is_made_in_place(file, own))
        }
        _ => matchers::maker(file, predicate).is_some(),
    }
}
