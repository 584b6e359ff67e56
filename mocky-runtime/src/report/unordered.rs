//! Puts the maps and sets in `{:#?}` text into one order, so that a diff does not mark two that are equal.

use std::iter::Peekable;

/// The same lines, with the entries of each map and set sorted.
pub(super) fn sorted(pretty: &str) -> String {
    items(&mut pretty.split_inclusive('\n').peekable(), 0).concat()
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start_matches(' ').len()
}

/// A struct has its name before the brace, and a map or set has none.
fn opens_unordered(line: &str) -> bool {
    line.trim() == "{" || line.trim_end().ends_with(": {")
}

/// Reads the items that are indented by at least `depth`. Each has the lines inside it, and those that close it.
fn items<'t>(lines: &mut Peekable<impl Iterator<Item = &'t str>>, depth: usize) -> Vec<String> {
    // A `Debug` impl can print any indents, so this limits the recursion.
    const DEEPEST: usize = 400;
    let mut all: Vec<String> = Vec::new();
    while let Some(line) = lines.next_if(|line| indent(line) >= depth) {
        let mut inner = if depth < DEEPEST { items(lines, indent(line) + 1) } else { Vec::new() };
        if opens_unordered(line) {
            inner.sort_unstable();
        }
        let item = line.to_owned() + &inner.concat();
        match all.last_mut().filter(|_| line.trim_start().starts_with(['}', ']', ')'])) {
            Some(opened) => opened.push_str(&item),
            None => all.push(item),
        }
    }
    all
}
