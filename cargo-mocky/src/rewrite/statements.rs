//! Putting new code where a chain stood, under the attributes that it had.

use crate::bodies::{Chain, Slot};
use crate::editing::Rewriter;

/// Replaces a chain with an expression.
pub fn write_expression(rewriter: &mut Rewriter, chain: &Chain, text: String) {
    rewriter.edits.replace(chain.span.start + rewriter.file.attributes(&chain.span).len()..chain.span.end, text);
}

/// Replaces a chain, and any statement that it is all of, with statements.
pub fn write_statements(rewriter: &mut Rewriter, chain: &Chain, statements: &[String]) {
    let new_line = rewriter.file.source.new_line_like(chain.span.start);
    let attributes = rewriter.file.attributes(chain.statement());
    let joined = |gap: &str| statements.iter().map(|own| format!("{attributes}{own};")).collect::<Vec<_>>().join(gap);
    match (&chain.slot, statements) {
        (Slot::Statement(own) | Slot::Tail(own), []) => rewriter.edits.remove(own.clone()),
        (Slot::Statement(own) | Slot::Tail(own), _) => rewriter.edits.replace(own.clone(), joined(&new_line)),
        (Slot::Arm(own), []) => rewriter.edits.replace(own.clone(), "{}"),
        (Slot::Arm(own), _) => rewriter.edits.replace(own.clone(), format!("{{ {} }}", joined(" "))),
        (Slot::Operand, _) => rewriter.edits.replace(chain.span.clone(), format!("{{ {} }}", joined(" "))),
    }
}
