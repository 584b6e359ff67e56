//! Tests that catch a panic. If it is a mock's, mocky raises it again, and only the test's author knows whose it is.

use crate::editing::Rewriter;
use crate::editing::claims::Part;
use crate::source::lexer::code_only;
use crate::source::syntax::names_in;

const SIGNS_OF_CATCHING: [&str; 4] = ["catch_unwind", ".is_panic()", ".join().is_err()", ".join().unwrap_err()"];

pub fn note(rewriter: &mut Rewriter) {
    let file = rewriter.file;
    for function in &file.bodies.functions {
        let Some(test) = &function.test_attribute else { continue };
        let text = &file.source.text[test.start..function.span.end];
        let code = code_only(text);
        if !SIGNS_OF_CATCHING.iter().any(|sign| code.contains(sign)) || code.contains("should_panic") {
            continue;
        }
        let moves = |name: &str| {
            file.survey.mocks.iter().any(|mock| mock.name == name && !rewriter.kept.has(Part::Mock(mock.id)))
        };
        if names_in(text).any(moves) {
            let message = "this test catches a panic: if that is a mock's failure, add `mocky::take_failures(&mock)`, \
                           or mocky raises it again";
            rewriter.note_at(function.span.start, message);
        }
    }
}
