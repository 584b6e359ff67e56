//! The words that show code to be about mocks, before it is parsed.

use std::collections::HashSet;

use crate::project::{Package, REPLACED, crate_name};
use crate::source::lexer::{Lexeme, lexemes};
use crate::source::outline::{self, Kind};

/// Words that other code hardly has.
const SURE: &str = "automock concretize mockall mockall_double returning returning_st return_const return_const_st \
    return_once return_once_st return_var withf withf_st in_sequence expect_";
/// Words that other code has too.
const LIKELY: &str = "checkpoint double lazy_static predicate Predicate Sequence TimesRange";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sign {
    None,
    Likely,
    Sure,
}

pub struct Signs {
    /// What packages call mockall, and what declares a mock.
    declaring: Vec<String>,
    sure: HashSet<String>,
    likely: HashSet<String>,
}

impl Signs {
    pub fn new(packages: &[Package]) -> Self {
        let replaced = packages
            .iter()
            .flat_map(|package| &package.dependencies)
            .filter(|own| REPLACED.contains(&own.name.as_str()));
        let crates: HashSet<_> = replaced.map(crate_name).collect();
        Self {
            sure: SURE.split_whitespace().map(str::to_owned).chain(crates.clone()).collect(),
            likely: LIKELY.split(' ').map(str::to_owned).collect(),
            declaring: crates
                .into_iter()
                .chain(["mockall", "automock", "mock!", "mock !"].map(str::to_owned))
                .collect(),
        }
    }

    /// Whether a text names mockall or declares a mock, be it in a comment.
    pub fn is_declaring(&self, text: &str) -> bool {
        self.declaring.iter().any(|sign| text.contains(sign))
    }

    /// Learns the names that a file's mocks, and its macros that set expectations, may have.
    pub fn learn(&mut self, text: &str) {
        let has_macro = text.contains("macro_rules") && text.contains("expect_");
        if !has_macro && !self.is_declaring(text) {
            return;
        }
        for item in items(text) {
            let code = &text[item.span];
            // A mocked module's real functions may be called, and a macro may be given a method's name.
            if item.kind == Kind::Frame && code.contains("automock")
                || code.contains("macro_rules") && code.contains("expect")
            {
                self.likely.insert(text[item.name].to_owned());
            }
            if !self.is_declaring(code) {
                continue;
            }
            let mut follows_fn = false;
            for word in words(code).filter(|word| *word != "r") {
                match word {
                    _ if follows_fn => self.sure.extend([format!("expect_{word}"), format!("{word}_context")]),
                    _ if word.starts_with(char::is_uppercase) => _ = self.sure.insert(format!("Mock{word}")),
                    _ => _ = self.likely.insert(format!("mock_{word}")),
                }
                follows_fn = word == "fn";
            }
        }
    }

    pub fn of(&self, code: &str) -> Sign {
        let of_word = |word: &str, rest: &str| match word {
            _ if self.sure.contains(word) || word.starts_with("__mock_") => Sign::Sure,
            "mock" if rest.trim_start().starts_with('!') => Sign::Sure,
            "expect" if rest.starts_with("()") => Sign::Sure,
            // It may be on another crate's mock.
            _ if word.starts_with("expect_") && rest.starts_with("()") => Sign::Likely,
            _ if self.likely.contains(word) => Sign::Likely,
            _ => Sign::None,
        };
        let words = lexemes(code).filter(|(lexeme, _)| *lexeme == Lexeme::Word);
        words.map(|(_, span)| of_word(&code[span.clone()], &code[span.end..])).max().unwrap_or(Sign::None)
    }
}

/// A mocked module is one item, since its functions need no sign of their own.
pub fn items(text: &str) -> Vec<outline::Item> {
    outline::items(text, |header| header.contains("automock"))
}

pub fn words(code: &str) -> impl Iterator<Item = &str> {
    lexemes(code).filter(|(lexeme, _)| *lexeme == Lexeme::Word).map(|(_, span)| &code[span])
}

/// Whether a file that is in no tree of modules, or an example in a comment, is worth parsing.
pub fn may_use_mocks(text: &str) -> bool {
    ["mockall", "mock!", ".expect()"].iter().any(|sign| text.contains(sign))
        || text.split(".expect_").skip(1).any(|rest| !rest.starts_with("err("))
}
