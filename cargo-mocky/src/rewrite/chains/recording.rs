//! `record_values(false)`, for a method whose argument or result may own something.
//!
//! A copy in the log would keep that alive. If it is a channel, it stays open, and if it holds the mock, that never drops.

use std::collections::BTreeMap;

use crate::bodies::File;
use crate::bodies::types::Kind;
use crate::editing::Rewriter;
use crate::expectations::Expectation;
use crate::source::Span;
use crate::source::syntax::{compact, root_variable, span};

/// Whether an expectation's own recorder must be told, since its mock has not been.
pub fn is_left_on(rewriter: &Rewriter, expectation: &Expectation) -> bool {
    is_needed(expectation) && !rewriter.unrecorded.contains(&expectation.head().span.start)
}

fn is_needed(expectation: &Expectation) -> bool {
    let method = &expectation.method;
    let hands_over_owner = method.returns_shared_owner && expectation.gives_answer_away();
    (method.takes_shared_owner || hands_over_owner) && !expectation.is_never()
}

/// Writes one statement for each mock that would need the setting on several of its stubs.
pub fn turn_off(rewriter: &mut Rewriter, expectations: &[Expectation]) {
    let file = rewriter.file;
    let mut by_mock: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for expectation in expectations.iter().filter(|own| is_needed(own)) {
        let Some(receiver) = expectation.receiver() else { continue };
        let variable = root_variable(receiver).and_then(|name| file.bodies.variable_at(span(name).start));
        // An index may differ from one stub to the next, and a variable that is assigned holds several mocks.
        if let Some(variable) = variable.filter(|own| !file.bodies.variables[*own].is_reassigned())
            && !compact(receiver).contains('[')
            && matches!(file.kind(receiver), Kind::Mock(_))
        {
            by_mock.entry((variable, compact(receiver))).or_default().push((expectation, receiver));
        }
    }
    for ((variable, _), stubs) in by_mock.into_iter().filter(|(_, stubs)| stubs.len() > 1) {
        let (first, receiver) = stubs[0];
        let declared = span(&file.bodies.variables[variable].name).start;
        let starts: Vec<_> = stubs.iter().map(|(own, _)| own.head().span.start).collect();
        let Some(statement) = leading_statement(file, first, declared, &starts) else { continue };
        let call = format!("mocky::record_values({}{}, false);", file.borrow_of(receiver), file.written(receiver));
        rewriter.edits.insert(statement.start, call + &file.source.new_line_like(statement.start));
        rewriter.unrecorded.extend(starts);
    }
}

/// The statement around the first stub that runs before all the others, if the variable is surely there by then.
fn leading_statement<'e>(file: &File, first: &'e Expectation, declared: usize, starts: &[usize]) -> Option<&'e Span> {
    let statements = &first.head().position.statements;
    let holds_all = |statement: &&Span| starts.iter().all(|start| statement.contains(start));
    let statement = statements.iter().find(|own| !holds_all(own) && own.start > declared)?;
    // Its block is the one in the last statement that holds them all, unless they are in different arms of that.
    let branches = first.head().position.branches.iter().filter(|branch| branch.fork < statement.start);
    let is_shared = |branch: &crate::bodies::Branch| {
        let mut chains = file.bodies.chains.iter().filter(|chain| starts.contains(&chain.span.start));
        chains.all(|chain| chain.position.branches.contains(branch))
    };
    (branches.into_iter().all(is_shared) && file.attributes(statement).is_empty()).then_some(statement)
}
