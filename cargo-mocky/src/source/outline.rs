//! Cutting a file into its items without parsing it, so that only those that matter need be parsed.

use super::lexer::{Lexeme, lexemes};
use super::{BYTE_ORDER_MARK, Span};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// What the tree of modules is made of: `mod name;`, either end of an inline module, or an inner attribute.
    Frame,
    Import,
    Export,
    /// A struct, an enum or an alias.
    Type,
    /// A function, a trait or a macro.
    Named,
    Other,
}

pub struct Item {
    /// From its first attribute, without the comments before that.
    pub span: Span,
    pub kind: Kind,
    pub name: Span,
}

/// The items of a file and of its inline modules. A module whose header `is_opaque` is one item.
pub fn items(text: &str, is_opaque: impl Fn(&str) -> bool) -> Vec<Item> {
    let skipped = text.len() - text.trim_start_matches(BYTE_ORDER_MARK).len();
    let code = lexemes(&text[skipped..]).filter(|(lexeme, _)| *lexeme != Lexeme::Comment);
    let mut code = code.map(|(lexeme, span)| (lexeme, skipped + span.start..skipped + span.end)).peekable();
    let mut items = Vec::new();
    while let Some((_, first)) = code.peek() {
        let mut header = Header::default();
        let mut span = first.clone();
        let mut depth = 0_usize;
        while let Some((lexeme, own)) = code.next() {
            span.end = own.end;
            match lexeme {
                Lexeme::Word if depth == 0 => header.add(text, own),
                // A macro such as `cfg_if!` may declare modules.
                Lexeme::Word if header.keyword.is_empty() => header.has_module |= &text[own] == "mod",
                Lexeme::Punct(b'{') if depth == 0 && header.keyword == "mod" && !is_opaque(&text[span.clone()]) => {
                    break;
                }
                Lexeme::Punct(b'(' | b'[' | b'{') => depth += 1,
                Lexeme::Punct(b';' | b'}') if depth == 0 => break,
                Lexeme::Punct(closing @ (b')' | b']' | b'}')) => {
                    depth = depth.saturating_sub(1);
                    // Braces may also hold a const argument.
                    let goes_on = matches!(code.peek(), Some((Lexeme::Punct(b'>' | b',' | b';'), _)));
                    let is_body =
                        closing == b'}' && !goes_on && !["use", "const", "static", "type"].contains(&header.keyword);
                    if depth == 0 && (is_body || text[span.start..].starts_with("#![")) {
                        break;
                    }
                }
                _ => {}
            }
        }
        items.push(Item { kind: header.kind(&text[span.clone()]), span, name: header.name });
    }
    items
}

/// What the words outside an item's brackets say.
#[derive(Default)]
struct Header<'t> {
    keyword: &'t str,
    name: Span,
    is_public: bool,
    has_module: bool,
}

impl<'t> Header<'t> {
    fn add(&mut self, text: &'t str, span: Span) {
        let word = &text[span.clone()];
        match (self.keyword, word) {
            ("", "pub") => self.is_public = true,
            ("" | "const", "fn")
            | (
                "",
                "struct" | "enum" | "union" | "type" | "trait" | "impl" | "mod" | "use" | "crate" | "const" | "static"
                | "macro_rules",
            ) => {
                self.keyword = word;
                self.name = 0..0;
            }
            // The `r` of a raw name.
            (_, "r") => {}
            (keyword, _) if !keyword.is_empty() && self.name.is_empty() => self.name = span,
            _ => {}
        }
    }

    fn kind(&self, item: &str) -> Kind {
        match self.keyword {
            "mod" => Kind::Frame,
            "" if self.has_module || item == "}" || item.starts_with("#![") => Kind::Frame,
            "use" | "crate" if self.is_public => Kind::Export,
            "use" | "crate" => Kind::Import,
            "struct" | "enum" | "union" | "type" => Kind::Type,
            "fn" | "trait" | "macro_rules" => Kind::Named,
            _ => Kind::Other,
        }
    }
}

/// A text with spaces in place of all but some items, so that each keeps its offsets and its line.
pub fn blanked(text: &str, kept: &[Span]) -> String {
    let mut code = String::new();
    for span in kept {
        code.extend(text[code.len()..span.start].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        code += &text[span.clone()];
    }
    code
}

/// Only some items, with no comments.
pub fn excerpt(text: &str, kept: &[Span]) -> String {
    let mut code = String::new();
    for item in kept.iter().map(|span| &text[span.clone()]) {
        let mut done = 0;
        for (_, comment) in lexemes(item).filter(|(lexeme, _)| *lexeme == Lexeme::Comment) {
            code.extend([&item[done..comment.start], " "]);
            done = comment.end;
        }
        code.extend([&item[done..], "\n"]);
    }
    code
}
