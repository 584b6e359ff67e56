//! Writing a chain: each step's new text, and the steps that mocky needs besides.

use syn::{Expr, ExprMethodCall};

use super::pieces::{Piece, arguments, join, line_break};
use super::{answers, instantiation, narrowing, recording};
use crate::editing::Rewriter;
use crate::expectations::{Census, Ending, Expectation, Fragment, Opener, Stage, Step};
use crate::source::lexer::has_comment;
use crate::source::macros::metavariable;
use crate::source::syntax::{is_unit, span};

pub fn pieces(rewriter: &mut Rewriter, census: &Census, expectation: &Expectation, fragment: &Fragment) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = Vec::new();
    for &Step { stage, call } in &fragment.steps {
        let text = match stage {
            Stage::Narrowing if census.yields(rewriter.file, expectation) => {
                let message = "dropped the matcher of this `never`: it now forbids every call that no other stub takes";
                rewriter.note(&call.method, message);
                rewriter.mark_translated(span(&call.method).start..span(call).end);
                String::new()
            }
            Stage::Narrowing => narrowing::translate(rewriter, expectation, call),
            Stage::Count if call.method == "times" => {
                if census.yields_at_zero(rewriter.file, expectation) {
                    let message = "if this count is 0, it now forbids its calls even where another stub matches them: \
                                   write it only where the count is above 0";
                    rewriter.note(&call.method, message);
                }
                rewriter.ascribe_argument(call);
                format!(".times{}", arguments(rewriter, call))
            }
            Stage::Count => format!(".times({})", usize::from(call.method == "once")),
            Stage::Sequence => in_sequence(rewriter, call),
            Stage::Answer => answers::translate(rewriter, expectation, call),
        };
        let mut lead = gap_before(rewriter, call);
        // A comment that ends a line is about the step before it.
        if let (Some(previous), Some(end)) = (pieces.last_mut(), lead.find(['\r', '\n'])) {
            previous.trail = lead.drain(..end).collect();
        } else if fragment.opener.is_some() {
            lead.drain(..lead.find(['\r', '\n']).unwrap_or(0));
        }
        pieces.push(Piece { lead, ..Piece::new(stage, text) });
    }
    pieces
}

fn gap_before(rewriter: &Rewriter, call: &ExprMethodCall) -> String {
    rewriter.file.source.text[span(&call.receiver).end..span(&call.dot_token).start].to_owned()
}

fn in_sequence(rewriter: &mut Rewriter, call: &ExprMethodCall) -> String {
    if let Some(Expr::Reference(syn::ExprReference { mutability: Some(keyword), .. })) = call.args.first() {
        rewriter.edits.remove(span(keyword));
    }
    format!(".in_sequence{}", arguments(rewriter, call))
}

/// The whole of a chain that starts with the opener of `head`.
pub fn chain(
    rewriter: &mut Rewriter,
    expectation: &Expectation,
    head: &Fragment,
    mut pieces: Vec<Piece>,
    ending: Ending,
) -> String {
    let has = |pieces: &[Piece], stage| pieces.iter().any(|piece| piece.stage == stage);
    let reached = if let Opener::Macro(reached) = expectation.opener { reached } else { None };
    if ending != Ending::Open && !has(&pieces, Stage::Answer) && reached < Some(Stage::Answer) {
        pieces.extend(missing_answer(rewriter, expectation, &pieces));
    }
    let needs_count = match ending {
        Ending::Plain => !has(&pieces, Stage::Answer),
        Ending::Counted => true,
        Ending::Open => pieces.iter().any(|piece| piece.stage > Stage::Count),
    };
    if !has(&pieces, Stage::Count) && reached < Some(Stage::Count) {
        pieces.extend(needs_count.then(|| Piece::new(Stage::Count, ".times(..)")));
    } else if ending != Ending::Open {
        answers::drop_obvious(expectation, &mut pieces);
    }
    let recorder = recorder(rewriter, expectation, head, &pieces);
    let steps = join(pieces);
    // A bare field would be moved out of the mock.
    if steps.is_empty() && !recorder.ends_with(')') { format!("&{recorder}") } else { recorder + &steps }
}

/// mockall fails a call that an expectation with no answer takes, or gives the default under its `nightly` feature.
fn missing_answer(rewriter: &Rewriter, expectation: &Expectation, pieces: &[Piece]) -> Option<Piece> {
    let count = pieces.iter().rfind(|piece| piece.stage == Stage::Count);
    let is_never = expectation.is_never() || count.is_some_and(|count| count.text == ".times(0)");
    let text = if rewriter.file.survey.workspace.packages[expectation.owner].answers_with_defaults() {
        ".returns_default()"
    } else if expectation.method.result.as_ref().is_none_or(is_unit) || expectation.method.is_provided {
        ".panics(\"this expectation has no answer\")"
    } else {
        return None;
    };
    (!is_never && !matches!(expectation.opener, Opener::Macro(Some(Stage::Count))))
        .then(|| Piece::new(Stage::Answer, text))
}

/// The receiver and what its opener becomes: `mock.f`.
fn field(rewriter: &Rewriter, expectation: &Expectation, call: &ExprMethodCall, gap: &str) -> String {
    let receiver = rewriter.text(&call.receiver);
    if let Opener::Context { is_spy: true, .. } = expectation.opener {
        return if has_comment(gap) { receiver + gap } else { receiver };
    }
    let written = call.method.to_string();
    let field = metavariable(written.trim_start_matches("expect_")).map(|name| format!("${name}"));
    format!("{receiver}{gap}.{}", field.as_ref().unwrap_or(&expectation.method.field))
}

/// `record_values` cannot be chained with `of`, so a generic method needs a statement for it.
pub fn preamble(rewriter: &Rewriter, expectation: &Expectation) -> Option<String> {
    let call = expectation.call().filter(|_| expectation.method.type_arguments.contains(&true))?;
    recording::is_left_on(rewriter, expectation)
        .then(|| field(rewriter, expectation, call, "") + ".record_values(false)")
}

/// The recorder, with any `of` or `record_values`.
pub fn recorder(rewriter: &mut Rewriter, expectation: &Expectation, head: &Fragment, pieces: &[Piece]) -> String {
    let Some(call) = head.opener else { return rewriter.text(head.chain.root()) };
    let mut text = field(rewriter, expectation, call, &gap_before(rewriter, call));
    if let Some(first) = head.steps.first() {
        let gap = gap_before(rewriter, first.call);
        text += &gap[..gap.find(['\r', '\n']).unwrap_or(0)];
    }
    let next_line = pieces.first().map_or("", |first| line_break(&first.lead));
    if let Some(of) = instantiation::translate(rewriter, expectation, call) {
        text += &format!("{next_line}{of}");
    } else if recording::is_left_on(rewriter, expectation) {
        text += &format!("{next_line}.record_values(false)");
    }
    text
}
