//! Translated steps, and joining them with the line breaks and comments that they had.

use syn::ExprMethodCall;

use crate::editing::Rewriter;
use crate::expectations::Stage;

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

impl Piece {
    pub fn new(stage: Stage, text: impl Into<String>) -> Self {
        Self { stage, lead: String::new(), text: text.into(), trail: String::new() }
    }
}

/// A call's parentheses and what is in them.
pub fn arguments(rewriter: &Rewriter, call: &ExprMethodCall) -> String {
    rewriter.edits.text(call.paren_token.span.join().byte_range())
}

/// The last line break of a lead, with the indentation after it.
pub fn line_break(lead: &str) -> &str {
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
    let mut text = String::new();
    let mut orphans = String::new();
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
