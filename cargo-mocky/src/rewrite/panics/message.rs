//! Reading the part of a mockall message that a `should_panic` expects.

use crate::source::Place;
use crate::source::lexer::{Lexeme, lexemes};
use crate::survey::Survey;
use crate::survey::mocks::{Method, Mock};

#[derive(Clone, Copy, PartialEq)]
pub enum Failure {
    TooFew,
    TooMany,
    Forbidden,
    OutOfTurn,
    Unanswered,
    Unmatched,
}

/// The first that a message has decides.
const WORDINGS: [(&str, Failure); 11] = [
    ("fewer than expected", Failure::TooFew),
    ("called fewer than", Failure::TooFew),
    ("should not have been called", Failure::Forbidden),
    ("more than expected 0", Failure::Forbidden),
    ("more than expected", Failure::TooMany),
    ("more than the expected", Failure::TooMany),
    ("sequence violation", Failure::OutOfTurn),
    ("returns by move", Failure::Unanswered),
    ("eturning default values", Failure::Unanswered),
    ("return default values", Failure::Unanswered),
    ("No matching expectation", Failure::Unmatched),
];

/// Each part is there only if the test expected it.
pub struct Message<'s> {
    pub failure: Option<Failure>,
    pub method: Option<(&'s Mock, &'s Method)>,
    /// Of the call that failed, as `Debug` prints them.
    pub arguments: Option<Vec<String>>,
    pub is_for_any_call: bool,
    pub calls: Option<usize>,
    pub expected: Option<usize>,
}

/// `None` if the text is not mockall's.
pub fn read<'s>(survey: &'s Survey, place: Place, text: &str) -> Option<Message<'s>> {
    let is_mockalls = text.contains("Expectation(");
    let loose = [("fewer than", Failure::TooFew), ("more than", Failure::TooMany)].into_iter().filter(|_| is_mockalls);
    let failure = WORDINGS.into_iter().chain(loose).find(|(words, _)| text.contains(words)).map(|(_, failure)| failure);
    let (owner, rest) = text.split_once("::").filter(|(owner, _)| !owner.contains([' ', '('])).unwrap_or(("", text));
    let (name, rest) = rest.split_at(rest.find([':', '(']).unwrap_or(rest.len()));
    let is_owner = |mock: &&Mock| if owner.is_empty() { failure.is_some() } else { mock.name == owner };
    let mut namesakes: Vec<_> = survey.mocks.iter().filter(is_owner).collect();
    let in_scope = survey.mock_named(place, &[owner.to_owned()]);
    let package = survey.sources[place.file].package;
    namesakes
        .sort_by_key(|own| (Some(own.id) != in_scope, own.place.file != place.file, survey.package_of(own) != package));
    let method = namesakes.into_iter().find_map(|mock| Some((mock, mock.method(name)?)));
    let number_after = |word: &str| text.rsplit_once(word)?.1.split(' ').next()?.parse().ok();
    (is_mockalls || failure.is_some() || method.is_some()).then(|| Message {
        failure,
        method,
        arguments: rest.strip_prefix('(').and_then(arguments),
        is_for_any_call: text.contains("Expectation(<anything>)"),
        calls: number_after("called "),
        expected: number_after("expected "),
    })
}

/// The elements of a list, if its closing parenthesis is there.
fn arguments(text: &str) -> Option<Vec<String>> {
    let mut arguments = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    for (lexeme, span) in lexemes(text) {
        match lexeme {
            Lexeme::Punct(end @ (b',' | b')')) if depth == 0 => {
                arguments.extend(Some(text[start..span.start].trim().to_owned()).filter(|own| !own.is_empty()));
                start = span.end;
                if end == b')' {
                    return Some(arguments);
                }
            }
            Lexeme::Punct(b'(' | b'[' | b'{') => depth += 1,
            Lexeme::Punct(b')' | b']' | b'}') => depth -= 1,
            _ => {}
        }
    }
    None
}
