//! A limit on how deep code may be, since parsing it and each walk of its tree recurse.

use super::lexer::{Lexeme, lexemes};

pub const MOST_BRACKETS: usize = 256;
/// Of those between the start of a statement and a place in it, as the dots of a chain of calls are.
pub const MOST_OPERATORS: usize = 2000;
/// Enough for code at both limits, in a debug build.
pub const STACK_SIZE: usize = 256 << 20;

/// The offset at which code first goes past a limit.
pub fn excess(code: &str) -> Option<usize> {
    // The operators so far in each open bracket, and in all of them together.
    let mut outer = Vec::new();
    let mut own = 0;
    let mut total = 0;
    let mut follows_block = false;
    for (lexeme, span) in lexemes(code).filter(|(lexeme, _)| *lexeme != Lexeme::Comment) {
        let word = &code[span.clone()];
        let starts_anew =
            follows_block && (word == "#" || lexeme != Lexeme::Punct(word.as_bytes()[0]) && word != "else");
        if starts_anew || word == ";" || word == "," {
            total -= std::mem::take(&mut own);
        }
        match word {
            "(" | "[" | "{" => outer.push(std::mem::take(&mut own)),
            ")" | "]" | "}" => {
                total -= own;
                own = outer.pop().unwrap_or(0);
            }
            _ => {}
        }
        let is_operator = match lexeme {
            Lexeme::Punct(b'(' | b'[') => code[..span.start].ends_with([')', ']']),
            Lexeme::Punct(punct) => b".+-*/%^&|!<?=".contains(&punct),
            _ => ["else", "as", "return", "break"].contains(&word),
        };
        if is_operator {
            // A call or an index belongs to the code around its bracket.
            *outer.last_mut().filter(|_| word == "(" || word == "[").unwrap_or(&mut own) += 1;
            total += 1;
        }
        follows_block = word == "}";
        if outer.len() > MOST_BRACKETS || total > MOST_OPERATORS {
            return Some(span.start);
        }
    }
    None
}
