//! A quick pass over Rust text that builds no tree, and sees comments.

use super::Span;

#[derive(Clone, Copy, PartialEq)]
pub enum Lexeme {
    Comment,
    /// A name, keyword or number.
    Word,
    /// A string or a character.
    Quoted,
    Punct(u8),
}

/// Every lexeme of a text, in order. Any text has some, whether it is Rust or not.
pub fn lexemes(text: &str) -> impl Iterator<Item = (Lexeme, Span)> {
    let bytes = text.as_bytes();
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = skip(bytes, end, |byte| byte.is_ascii_whitespace());
        let (lexeme, after) = match bytes[start..] {
            [] => return None,
            [b'/', b'/', ..] => (Lexeme::Comment, find(text, start, "\n")),
            [b'/', b'*', ..] => (Lexeme::Comment, block_comment_end(bytes, start)),
            [b'"', ..] | [b'\'', b'\\', ..] => (Lexeme::Quoted, quoted_end(bytes, start)),
            [b'\'', ..] => match text[start + 1..].chars().next().map(|character| start + 1 + character.len_utf8()) {
                Some(close) if bytes.get(close) == Some(&b'\'') => (Lexeme::Quoted, close + 1),
                _ => (Lexeme::Punct(b'\''), start + 1),
            },
            [first, ..] if is_in_word(first) => word_or_raw_string(text, start),
            [first, ..] => (Lexeme::Punct(first), start + 1),
        };
        end = after.min(bytes.len());
        Some((lexeme, start..end))
    })
}

pub fn is_doc_comment(comment: &str) -> bool {
    let is_plain = ["////", "/***", "/**/"].iter().any(|start| comment.starts_with(start));
    !is_plain && ["///", "//!", "/**", "/*!"].iter().any(|start| comment.starts_with(start))
}

pub fn has_comment(code: &str) -> bool {
    lexemes(code).any(|(lexeme, _)| lexeme == Lexeme::Comment)
}

/// Where each lexeme but a comment is.
pub fn code_spans(code: &str) -> impl Iterator<Item = Span> {
    lexemes(code).filter(|(lexeme, _)| *lexeme != Lexeme::Comment).map(|(_, span)| span)
}

/// Code with no comments and no spaces, to compare it with other code.
pub fn code_only(code: &str) -> String {
    code_spans(code).map(|span| &code[span]).collect()
}

/// How long the attributes that open a statement are, with the comments and spaces after them.
pub fn attributes_length(statement: &str) -> usize {
    let mut depth = 0;
    for (lexeme, span) in lexemes(statement) {
        match lexeme {
            Lexeme::Punct(b'[') if span.start > 0 => depth += 1,
            Lexeme::Punct(b']') => depth -= 1,
            Lexeme::Punct(b'#') | Lexeme::Comment => {}
            _ if depth == 0 => return span.start,
            _ => {}
        }
    }
    0
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

fn skip(bytes: &[u8], mut at: usize, is_skipped: impl Fn(u8) -> bool) -> usize {
    while at < bytes.len() && is_skipped(bytes[at]) {
        at += 1;
    }
    at
}

fn find(text: &str, start: usize, pattern: &str) -> usize {
    text[start..].find(pattern).map_or(text.len(), |found| start + found)
}

fn word_or_raw_string(text: &str, start: usize) -> (Lexeme, usize) {
    let bytes = text.as_bytes();
    let end = skip(bytes, start, is_in_word);
    let quote = skip(bytes, end, |byte| byte == b'#');
    if bytes.get(quote) != Some(&b'"') || !matches!(&text[start..end], "r" | "br" | "cr") {
        return (Lexeme::Word, end);
    }
    let closing = format!("\"{}", &text[end..quote]);
    (Lexeme::Quoted, find(text, quote + 1, &closing) + closing.len())
}

fn quoted_end(bytes: &[u8], start: usize) -> usize {
    let mut at = start + 1;
    while at < bytes.len() && bytes[at] != bytes[start] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    at + 1
}

fn block_comment_end(bytes: &[u8], start: usize) -> usize {
    let mut at = start + 2;
    let mut depth = 1;
    while depth > 0 && at < bytes.len() {
        match bytes[at..] {
            [b'/', b'*', ..] => depth += 1,
            [b'*', b'/', ..] => depth -= 1,
            _ => {
                at += 1;
                continue;
            }
        }
        at += 2;
    }
    at
}
