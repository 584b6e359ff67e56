//! Putting statements where a chain stood.

use crate::bodies::{Chain, Slot};
use crate::editing::Rewriter;
use crate::source::syntax::span;

pub fn write_statements(rewriter: &mut Rewriter, chain: &Chain, statements: &[String]) {
    let new_line = rewriter.file.source.new_line_like(span(&chain.expr).start);
    let joined = |gap: &str| statements.iter().map(|statement| format!("{statement};")).collect::<Vec<_>>().join(gap);
    match (&chain.slot, statements) {
        (Slot::Statement(own) | Slot::Tail(own), []) => rewriter.edits.remove(own.clone()),
        (Slot::Statement(own) | Slot::Tail(own), _) => rewriter.edits.replace(own.clone(), joined(&new_line)),
        (Slot::Arm(own), []) => rewriter.edits.replace(own.clone(), "{}"),
        (Slot::Arm(own), _) => rewriter.edits.replace(own.clone(), format!("{{ {} }}", joined(" "))),
        (Slot::Operand, _) => rewriter.replace(&chain.expr, format!("{{ {} }}", joined(" "))),
    }
}
