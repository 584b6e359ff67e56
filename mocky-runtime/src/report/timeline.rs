//! A timeline as text, or as a diagram.

use std::collections::HashMap;
use std::fmt::{self, Write};

use super::line::{self, Detail};
use crate::engine::history::timeline::Event;

pub(crate) fn numbered(events: &[Event], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if events.is_empty() {
        return writeln!(f, "no calls");
    }
    let detail = Detail::of(f);
    let line = |Event { name, entry }: &Event| line::logged(name, entry, detail);
    events.iter().zip(1..).try_for_each(|(event, number)| writeln!(f, "{number}. {}", line(event)))
}

pub(crate) fn mermaid(events: &[Event]) -> String {
    let mut participants = HashMap::<String, usize>::new();
    let mut head = String::from("sequenceDiagram\n    participant test\n");
    let mut body = String::new();
    for Event { name, entry } in events {
        let participant = if name.double.is_empty() { name.to_string() } else { name.double.clone() };
        let next = participants.len();
        let id = *participants.entry(participant).or_insert_with_key(|participant| {
            let _ = writeln!(head, "    participant m{next} as {}", escaped(participant));
            next
        });
        let call = line::call(&name.method.name, name.method, entry.origin, &entry.arguments, Detail::Brief);
        let _ = writeln!(body, "    test->>m{id}: {}", escaped(&call));
        if let Some(ending) = line::ending(entry, Detail::Brief) {
            let arrow = if entry.returned.is_some() { "-->>" } else { "--x" };
            let _ = writeln!(body, "    m{id}{arrow}test: {}", escaped(&ending));
        }
    }
    head + &body
}

/// Replaces whatever Mermaid would read as syntax or HTML with its entity code.
fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        if c.is_control()
            || matches!(c, '#' | ';' | '<' | '>' | '&' | '%' | '`' | '"' | '\\' | '$' | '\u{2028}' | '\u{2029}')
        {
            let _ = write!(escaped, "#{};", u32::from(c));
        } else {
            escaped.push(c);
        }
    }
    escaped
}
