//! A line diff of two large values.

use std::fmt::Debug;
use std::mem::discriminant;

use diff::Result as Change;

use super::unordered;
use crate::value::text;

/// Bytes of each pretty-printed value that are compared.
const COMPARED: usize = 4 << 20;
/// Lines of each side, from the first difference on, that go to the quadratic algorithm.
const WINDOW: usize = 400;
const CONTEXT: usize = 2;
const SHOWN: usize = 40;
const WIDTH: usize = 100;
const GAP: &str = "  ...";

/// `None` where the two print alike, but for the order in their maps and sets.
pub(super) fn lines(expected: &dyn Debug, actual: &dyn Debug) -> Option<String> {
    let printed = |value: &dyn Debug| unordered::sorted(&text::guarded(format_args!("{value:#?}"), COMPARED));
    let texts = [expected, actual].map(printed);
    let [expected, actual] = texts.each_ref().map(|text| split(text));
    let same = expected.iter().zip(&actual).take_while(|(left, right)| left == right).count();
    if same == expected.len() && same == actual.len() {
        return None;
    }
    let start = same.saturating_sub(CONTEXT);
    let end = start + WINDOW;
    let changes = diff::slice(&expected[start..end.min(expected.len())], &actual[start..end.min(actual.len())]);

    // Where one long line differs, show the part of it that does.
    let column = match (expected.get(same), actual.get(same)) {
        (Some(left), Some(right)) => common_start(left, right),
        _ => 0,
    };
    let mut out = Vec::new();
    if start > 0 {
        out.push(GAP.to_owned());
    }
    for run in changes.chunk_by(|one, next| discriminant(one) == discriminant(next)) {
        for (at, change) in run.iter().enumerate() {
            let (line, is_shown) = match change {
                Change::Both(line, _) => {
                    (marked(' ', line, 0), run.len() <= 2 * CONTEXT + 1 || at < CONTEXT || at + CONTEXT >= run.len())
                }
                Change::Left(line) => (marked('-', line, column), at < SHOWN / 3),
                Change::Right(line) => (marked('+', line, column), at < SHOWN / 3),
            };
            if is_shown {
                out.push(line);
            } else if out.last().is_none_or(|last| last != GAP) {
                out.push(GAP.to_owned());
            }
        }
    }
    if out.len() > SHOWN {
        out.truncate(SHOWN);
        out.push(GAP.to_owned());
    }
    Some(out.join("\n"))
}

/// In characters.
fn common_start(left: &str, right: &str) -> usize {
    left.chars().zip(right.chars()).take_while(|(left, right)| left == right).count()
}

/// Lines, and also the escaped line breaks inside a printed string.
fn split(text: &str) -> Vec<&str> {
    text.lines().flat_map(|line| line.split_inclusive("\\n")).collect()
}

fn marked(mark: char, line: &str, column: usize) -> String {
    let length = line.chars().count();
    let skipped = if length > WIDTH && column <= length { column.saturating_sub(WIDTH / 2) } else { 0 };
    let shown: String = line.chars().skip(skipped).take(WIDTH).collect();
    let ellipsis = |cut: bool| if cut { "…" } else { "" };
    format!("{mark} {}{shown}{}", ellipsis(skipped > 0), ellipsis(skipped + WIDTH < length))
}
