//! A line diff of two large values.

use std::fmt::Debug;

use similar::DiffOp;
use similar::algorithms::{Capture, Replace, myers};

use super::text;

/// Bytes of each pretty-printed value that are compared.
const COMPARED: usize = 4 << 20;
/// Lines of each side, from the first difference on, that go to the quadratic algorithm.
const WINDOW: usize = 400;
const CONTEXT: usize = 2;
const SHOWN: usize = 40;
const WIDTH: usize = 100;

/// `None` where the two print alike.
pub(super) fn lines(expected: &dyn Debug, actual: &dyn Debug) -> Option<String> {
    let [expected, actual] = [expected, actual].map(|value| text::guarded(format_args!("{value:#?}"), COMPARED));
    let [expected, actual] = [&expected, &actual].map(|text| split(text));
    let same = expected.iter().zip(&actual).take_while(|(left, right)| left == right).count();
    if same == expected.len() && same == actual.len() {
        return None;
    }
    let start = same.saturating_sub(CONTEXT);
    let mut changes = Replace::new(Capture::new());
    let window = |lines: &[&str]| start..lines.len().min(start + WINDOW);
    let Ok(()) = myers::diff(&mut changes, &expected, window(&expected), &actual, window(&actual));

    // Where one long line differs, show the part of it that does.
    let column = match (expected.get(same), actual.get(same)) {
        (Some(left), Some(right)) => left.chars().zip(right.chars()).take_while(|(left, right)| left == right).count(),
        _ => 0,
    };
    let mut out = Vec::from_iter((start > 0).then(|| "  ...".to_owned()));
    for change in changes.into_inner().into_ops() {
        let (old, new) = (&expected[change.old_range()], &actual[change.new_range()]);
        match change {
            DiffOp::Equal { .. } if old.len() > 2 * CONTEXT + 1 => {
                out.extend(
                    old[..CONTEXT]
                        .iter()
                        .chain(&["..."])
                        .chain(&old[old.len() - CONTEXT..])
                        .map(|line| marked(' ', line, 0)),
                );
            }
            DiffOp::Equal { .. } => out.extend(old.iter().map(|line| marked(' ', line, 0))),
            _ => {
                out.extend(old.iter().take(SHOWN / 3).map(|line| marked('-', line, column)));
                out.extend(new.iter().take(SHOWN / 3).map(|line| marked('+', line, column)));
                out.extend((old.len().max(new.len()) > SHOWN / 3).then(|| "  ...".to_owned()));
            }
        }
    }
    if out.len() > SHOWN {
        out.truncate(SHOWN);
        out.push("  ...".to_owned());
    }
    Some(out.join("\n"))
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
