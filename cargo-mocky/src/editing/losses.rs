//! The guarantee that no edit loses a comment, an attribute or a type argument.
//!
//! It compares what each edit takes out with what it puts in, so it holds whatever a pass does.

use std::collections::HashMap;

use crate::source::edits::Edits;
use crate::source::lexer::{Lexeme, code_only, is_doc_comment, lexemes};
use crate::source::{Source, Span};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Comment,
    Attribute,
    TypeArgument,
}

/// Puts lost comments back, before the code that took their place. Gives what else is lost outside `translated`.
pub fn recover(edits: &mut Edits, source: &Source, translated: &[Span]) -> Vec<(Kind, Span)> {
    let replacements = edits.replacements();
    if replacements.is_empty() {
        return Vec::new();
    }
    let comments =
        lexemes(&source.text).map(|(_, own)| source.text[own].trim_end()).filter(|own| own.starts_with("//"));
    let comments: Vec<_> = comments.filter(|own| !is_doc_comment(own)).collect();
    replacements.iter_mut().for_each(|(span, text)| end_line_comments(source, &comments, span, text));
    let mut missing = Vec::new();
    // What an edit has more of than before, which may have moved there from another.
    let mut gained: HashMap<_, usize> = HashMap::new();
    for (index, (span, text)) in replacements.iter().enumerate() {
        let mut kept: Vec<_> = valuables(text).into_iter().map(|(kind, own)| key(kind, &text[own])).collect();
        for (kind, own) in valuables(&source.text[span.clone()]) {
            let own = span.start + own.start..span.start + own.end;
            match kept.iter().position(|other| *other == key(kind, &source.text[own.clone()])) {
                Some(position) => _ = kept.swap_remove(position),
                None if kind != Kind::Comment && translated.iter().any(|span| span.contains(&own.start)) => {}
                None => missing.push((index, kind, own)),
            }
        }
        // An attribute means something else in any other place.
        for key in kept.into_iter().filter(|(kind, _)| *kind != Kind::Attribute) {
            *gained.entry(key).or_default() += 1;
        }
    }
    let mut lost = Vec::new();
    for (index, kind, own) in missing.into_iter().rev() {
        let written = &source.text[own.clone()];
        let (span, text) = &mut replacements[index];
        match gained.get_mut(&key(kind, written)) {
            Some(count @ 1..) => *count -= 1,
            _ if kind != Kind::Comment => lost.push((kind, own)),
            _ => text.insert_str(0, &comment_before(source, span, written.trim_end())),
        }
    }
    lost
}

/// Breaks the line after each `//` comment that code has come to follow.
fn end_line_comments(source: &Source, comments: &[&str], span: &Span, text: &mut String) {
    let new_line = source.new_line_like(span.start);
    let mut done = 0;
    while let Some((_, found)) = { lexemes(&text[done..]).find(|(_, own)| text[done + own.start..].starts_with("//")) }
    {
        let start = done + found.start;
        let line = text[start..done + found.end].trim_end();
        let known = comments.iter().filter(|own| !is_doc_comment(line) && line.starts_with(**own));
        let end = start + known.map(|own| own.len()).max().unwrap_or(line.len());
        let following =
            text[end..].chars().chain(source.text[span.end..].chars()).find(|own| !matches!(own, ' ' | '\t'));
        if following.is_some_and(|own| !matches!(own, '\r' | '\n')) {
            text.insert_str(end, &new_line);
        }
        done = end;
    }
}

/// A comment as it is written before the new text of `span`.
fn comment_before(source: &Source, span: &Span, comment: &str) -> String {
    let new_line = source.new_line_like(span.start);
    if source.text[span.clone()].ends_with('\n') {
        // Whole lines were removed, with their indentation.
        format!("{}{comment}{}", new_line.trim_start_matches(['\r', '\n']), source.line_ending())
    } else if comment.starts_with("//") {
        format!("{comment}{new_line}")
    } else {
        format!("{comment} ")
    }
}

/// Text that moves may be indented anew.
fn key(kind: Kind, text: &str) -> (Kind, String) {
    (
        kind,
        if kind == Kind::Comment || is_doc_comment(text) { text.split_whitespace().collect() } else { code_only(text) },
    )
}

/// The comments, attributes and turbofish arguments in a piece of code.
fn valuables(code: &str) -> Vec<(Kind, Span)> {
    let (comments, tokens): (Vec<_>, Vec<_>) = lexemes(code).partition(|(lexeme, _)| *lexeme == Lexeme::Comment);
    let kind = |span: &Span| if is_doc_comment(&code[span.clone()]) { Kind::Attribute } else { Kind::Comment };
    let mut found: Vec<_> = comments.into_iter().map(|(_, span)| (kind(&span), span)).collect();
    for (index, (_, first)) in tokens.iter().enumerate() {
        let following = tokens[index..].iter().take(3).map(|(_, span)| &code[span.clone()]);
        match following.collect::<Vec<_>>()[..] {
            ["#", "[", ..] | ["#", "!", "["] => {
                let open = index + 1 + usize::from(tokens[index + 1].0 == Lexeme::Punct(b'!'));
                let last = elements(code, &tokens[open + 1..], b']').pop();
                found.extend(last.map(|last| (Kind::Attribute, first.start..last.end)));
            }
            [":", ":", "<"] => {
                let arguments = elements(code, &tokens[index + 3..], b'>').into_iter();
                let types = arguments.filter(|own| &code[own.clone()] != "_" && !code[own.clone()].starts_with('\''));
                found.extend(types.map(|own| (Kind::TypeArgument, own)));
            }
            _ => {}
        }
    }
    found
}

/// The elements of a list that `closing` ends.
fn elements(code: &str, tokens: &[(Lexeme, Span)], closing: u8) -> Vec<Span> {
    let mut elements = Vec::new();
    let mut current: Option<Span> = None;
    let mut depth = 0;
    for (lexeme, span) in tokens {
        match *lexeme {
            Lexeme::Punct(b'>') if code[..span.start].ends_with('-') => {}
            Lexeme::Punct(own) if depth == 0 && own == closing => break,
            Lexeme::Punct(b',') if depth == 0 => {
                elements.extend(current.take());
                continue;
            }
            Lexeme::Punct(b'<' | b'>') if closing != b'>' => {}
            Lexeme::Punct(b'(' | b'[' | b'{' | b'<') => depth += 1,
            Lexeme::Punct(b')' | b']' | b'}' | b'>') => depth -= 1,
            _ => {}
        }
        current = Some(current.map_or(span.start, |current| current.start)..span.end);
    }
    elements.extend(current);
    elements
}
