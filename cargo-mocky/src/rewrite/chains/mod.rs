//! Writing each expectation as a stub.
//!
//! mockall takes steps in any order, and tries every expectation oldest first. mocky takes them in the order of
//! `Stage`, and only tries counted stubs oldest first, so an expectation that has a rival gets `times(..)`.

mod answers;
mod closures;
mod futures;
mod instantiation;
mod narrowing;
mod pieces;
mod recording;
mod split;
mod steps;
mod values;

pub use self::narrowing::close_predicate_types;
use self::pieces::Piece;
use super::statements::{write_expression, write_statements};
use crate::bodies::{Fate, Slot};
use crate::editing::Rewriter;
use crate::expectations::{Census, Ending, Expectation, Opener};
use crate::report::Counted;

pub fn rewrite(rewriter: &mut Rewriter, census: &Census) {
    recording::turn_off(rewriter, census.of(rewriter.file));
    futures::note_forbidden(rewriter, census.of(rewriter.file));
    // From last to first, so that an expectation inside an answer is done before the answer's text is taken.
    for expectation in census.of(rewriter.file).iter().rev() {
        if !matches!(expectation.opener, Opener::Macro(_)) {
            rewriter.count(Counted::Expectation);
        }
        let pieces =
            expectation.fragments.iter().map(|fragment| steps::pieces(rewriter, census, expectation, fragment));
        let pieces: Vec<_> = pieces.collect();
        match (&expectation.head().fate, <[_; 1]>::try_from(pieces)) {
            (Fate::Stored { .. }, Ok(only)) => split::rewrite(rewriter, census, expectation, only.into()),
            (_, Ok([pieces])) => whole(rewriter, census, expectation, pieces),
            (_, Err(pieces)) => split::rewrite(rewriter, census, expectation, pieces),
        }
    }
}

/// Rewrites an expectation that is one chain.
fn whole(rewriter: &mut Rewriter, census: &Census, expectation: &Expectation, pieces: Vec<Piece>) {
    let chain = expectation.head();
    let is_open = matches!(chain.fate, Fate::Expanded) && census.is_continued(chain);
    let ending = if is_open { Ending::Open } else { census.ending(rewriter.file, expectation) };
    let text = steps::chain(rewriter, expectation, &expectation.fragments[0], pieces, ending);
    let preamble = steps::preamble(rewriter, expectation);
    match (&chain.slot, preamble) {
        (_, Some(preamble)) if is_open => write_expression(rewriter, chain, format!("{{ {preamble}; {text} }}")),
        (_, Some(preamble)) => write_statements(rewriter, chain, &[preamble, text]),
        // Its value would borrow from a temporary, and differ in type from the other branches' values.
        (Slot::Tail(_) | Slot::Arm(_), None) if !is_open => write_statements(rewriter, chain, &[text]),
        _ => write_expression(rewriter, chain, text),
    }
}

/// A macro that calls `$mock.$method()` is now given `f` where it was given `expect_f`.
pub fn rename_in_macro_calls(rewriter: &mut Rewriter, census: &Census) {
    let file = rewriter.file;
    let words = census.macros_given_names().filter_map(|name| file.survey.items.macro_words.get(name)).flatten();
    for (_, word) in words.filter(|(own, _)| *own == file.id) {
        let name = word.to_string();
        if let Some(method) = file.survey.mocks.iter().find_map(|mock| mock.method(name.strip_prefix("expect_")?)) {
            rewriter.replace(word, &method.field);
        }
    }
}
