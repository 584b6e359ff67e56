//! Writing a chain: each step's new text, in mocky's order, with the line breaks and comments that it had.

use syn::{Expr, ExprMethodCall};

use super::{Census, Expectation, Fragment, Opener, Rewriter, Stage, Step, answers, instantiation, narrowing, rivals};
use crate::source::macros::metavariable;
use crate::source::may_have_comment;
use crate::source::syntax::{is_unit, span};

/// A translated step.
#[derive(Clone)]
pub struct Piece {
    pub stage: Stage,
    /// The line break and the comments before it.
    pub lead: String,
    /// Such as `.times(1)`. It is empty for a step that mocky does not need.
    pub text: String,
    /// The comment after it, on its line.
    pub trail: String,
}

/// What to do about a chain that has no count.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Plain,
    /// Give it `times(..)`.
    Counted,
    /// More steps will follow it elsewhere.
    Open,
}

impl Piece {
    pub fn new(stage: Stage, text: impl Into<String>) -> Self {
        Self { stage, lead: String::new(), text: text.into(), trail: String::new() }
    }
}

pub fn pieces(rewriter: &mut Rewriter, census: &Census, expectation: &Expectation, fragment: &Fragment) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = Vec::new();
    for &Step { stage, call } in &fragment.steps {
        let text = match stage {
            Stage::Narrowing
                if expectation.exact_count() == Some(0)
                    && rivals::is_overruled(rewriter.file, expectation, census.of(rewriter.file)) =>
            {
                let message =
                    "dropped the matcher of this `never`: with mockall, another expectation takes those calls";
                rewriter.note(&call.method, message);
                String::new()
            }
            Stage::Narrowing => narrowing::translate(rewriter, expectation, call),
            Stage::Count if call.method == "times" => format!(".times{}", arguments(rewriter, call)),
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

/// A call's parentheses and what is in them.
pub fn arguments(rewriter: &Rewriter, call: &ExprMethodCall) -> String {
    rewriter.edits.text(call.paren_token.span.join().byte_range())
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
    let (recorder, steps) = (recorder(rewriter, expectation, head, &pieces), join(pieces));
    // A bare field would be moved out of the mock.
    if steps.is_empty() && !recorder.ends_with(')') { format!("&{recorder}") } else { recorder + &steps }
}

/// mockall fails a call that an expectation with no answer takes, or gives the default under its `nightly` feature.
fn missing_answer(rewriter: &Rewriter, expectation: &Expectation, pieces: &[Piece]) -> Option<Piece> {
    let is_never =
        pieces.iter().rfind(|piece| piece.stage == Stage::Count).is_some_and(|count| count.text == ".times(0)");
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

/// The receiver and what its opener becomes: `mock.f`, with any `of` and `record_values`.
pub fn recorder(rewriter: &mut Rewriter, expectation: &Expectation, head: &Fragment, pieces: &[Piece]) -> String {
    let Some(call) = head.opener else { return rewriter.text(head.chain.root()) };
    let (method, mut text) = (&expectation.method, rewriter.text(&call.receiver));
    let gap = gap_before(rewriter, call);
    match expectation.opener {
        Opener::Context { is_spy: true, .. } if !may_have_comment(&gap) => {}
        Opener::Context { is_spy: true, .. } => text += &gap,
        _ => {
            let written = call.method.to_string();
            let field = metavariable(written.trim_start_matches("expect_")).map(|name| format!("${name}"));
            text += &format!("{gap}.{}", field.as_ref().unwrap_or(&method.field));
        }
    }
    if let Some(first) = head.steps.first() {
        let gap = gap_before(rewriter, first.call);
        text += &gap[..gap.find(['\r', '\n']).unwrap_or(0)];
    }
    let next_line = pieces.first().map_or("", |first| line_break(&first.lead));
    if let Some(of) = instantiation::translate(rewriter, expectation, call) {
        text += &format!("{next_line}{of}");
    }
    // A copy in the log would keep the argument's owner alive. If that holds the mock, its counts are never checked.
    if method.takes_shared_owner && expectation.exact_count() != Some(0) {
        text += &format!("{next_line}.record_values(false)");
    }
    text
}

/// The last line break of a lead, with the indentation after it.
fn line_break(lead: &str) -> &str {
    lead.rfind('\n').map_or("", |newline| &lead[lead[..newline].trim_end_matches('\r').len()..])
}

/// Steps in mocky's order. As with mockall, a step replaces an earlier one of its kind.
pub fn join(mut pieces: Vec<Piece>) -> String {
    pieces.sort_by_key(|piece| piece.stage);
    let usual_break = pieces.iter().map(|piece| line_break(&piece.lead)).find(|own| !own.is_empty()).unwrap_or("");
    let is_kept = |index: usize| {
        !pieces[index].text.is_empty() && pieces.get(index + 1).is_none_or(|next| next.stage != pieces[index].stage)
    };
    let last = (0..pieces.len()).rfind(|&index| is_kept(index));

    // Comments that would end up before the `;`, or beside no step, go on their own lines before the next step.
    let (mut text, mut orphans) = (String::new(), String::new());
    for (index, Piece { lead, text: step, trail, .. }) in pieces.iter().enumerate() {
        if is_kept(index) && Some(index) != last {
            text += &format!("{}{}{step}{trail}", std::mem::take(&mut orphans), lead_or(lead, usual_break));
            continue;
        }
        orphans += lead.trim_end();
        orphans.extend((!trail.trim().is_empty()).then(|| format!("{usual_break}{}", trail.trim())));
    }
    text += &orphans;
    let gap = last.map_or("", |last| lead_or(line_break(&pieces[last].lead), usual_break));
    let step = last.map_or("", |last| &pieces[last].text);
    text + if orphans.is_empty() || last.is_some() { gap } else { usual_break } + step
}

/// A step that was added or moved has no line break of its own, and takes the chain's.
fn lead_or<'l>(lead: &'l str, usual_break: &'l str) -> &'l str {
    if lead.is_empty() { usual_break } else { lead }
}
