//! A list of calls that is not the expected one.

use diff::Result as Change;

use super::mismatch;
use crate::engine::checks::failure::Selection;
use crate::engine::history::log::Entry;
use crate::engine::stubs::narrowing::{Narrowing, Subject};
use crate::report::layout::Report;
use crate::report::line::{self, Detail};
use crate::report::words::counted;

/// This many calls of each list, from the first difference on, go to the quadratic algorithm.
const WINDOW: usize = 200;
/// This many equal calls are shown on either side of a difference.
const CONTEXT: usize = 2;

/// A member of one list or the other. Two are equal if the call fits what is expected.
enum Member<'a, 'm> {
    Expected(&'a Narrowing<'m>),
    Actual(&'a Entry),
}

fn subject(entry: &Entry) -> Subject<'_> {
    Subject::recorded(&entry.arguments, entry.origin)
}

impl PartialEq for Member<'_, '_> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Expected(expected), Self::Actual(entry)) | (Self::Actual(entry), Self::Expected(expected)) => {
                expected.distance(&subject(entry)) == 0
            }
            _ => false,
        }
    }
}

pub(crate) fn differing(selection: &Selection<'_>, expected: &[Narrowing<'_>], actual: &[Entry]) -> String {
    let method = selection.name.method;
    let fits = |(expected, entry): &(&Narrowing<'_>, &Entry)| expected.distance(&subject(entry)) == 0;
    let same = expected.iter().zip(actual).take_while(fits).count();
    let start = same.saturating_sub(CONTEXT);
    let wanted: Vec<_> = expected[start..].iter().take(WINDOW).map(Member::Expected).collect();
    let found: Vec<_> = actual[start..].iter().take(WINDOW).map(Member::Actual).collect();
    let changes = diff::slice(&wanted, &found);

    let is_near_change = |at: usize| {
        changes[at.saturating_sub(CONTEXT)..]
            .iter()
            .take(at.min(CONTEXT) + CONTEXT + 1)
            .any(|own| !matches!(own, Change::Both(..)))
    };
    let shown = |member: &Member<'_, '_>| match member {
        Member::Expected(expected) => expected.to_string().replacen(".with", method.name, 1),
        Member::Actual(entry) => line::call(&method.name, method, entry.origin, &entry.arguments, Detail::Brief),
    };
    let mut lines: Vec<_> = (start > 0).then(|| "  ...".to_owned()).into_iter().collect();
    lines.extend(changes.iter().enumerate().map(|(at, change)| match change {
        Change::Left(member) => format!("- {}", shown(member)),
        Change::Right(member) => format!("+ {}", shown(member)),
        Change::Both(_, member) if is_near_change(at) => format!("  {}", shown(member)),
        Change::Both(..) => "  ...".to_owned(),
    }));
    lines.dedup_by(|line, before| line == before && line == "  ...");

    let found = match actual.len() {
        count if count == expected.len() => format!("call {same} differs"),
        count => format!("found {count}"),
    };
    // Where a call is missing or extra, those at one position have nothing to do with each other.
    let pair = expected.get(same).zip(actual.get(same)).filter(|_| expected.len() == actual.len());
    let reasons =
        pair.map(|(expected, entry)| mismatch::reasons(expected, method, &subject(entry))).unwrap_or_default();
    Report::new(format!("{selection}: expected a list of {}, but {found}", counted(expected.len(), "call")))
        .section("calls (- expected, + actual)", lines.len(), lines.into_iter())
        .section(&format!("call {same}"), reasons.len(), reasons.into_iter())
        .finish()
}
