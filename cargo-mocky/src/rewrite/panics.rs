//! `#[should_panic(expected = "..")]` with one of mockall's messages.

use syn::visit::Visit;
use syn::{Attribute, Expr, Lit, LitStr, Macro, Meta, MetaNameValue};

use crate::editing::Rewriter;
use crate::source::attributes::applied;
use crate::source::macros;
use crate::survey::mocks::{Method, Receiver};

/// A part of mockall's message, and a part of mocky's for the same failure.
const WORDINGS: [(&str, &str); 7] = [
    ("fewer than", "did not get enough calls"),
    ("more than", "is one call too many"),
    ("should not have been called", "is forbidden"),
    ("sequence violation", "for its sequence"),
    ("returns by move", "has no answer"),
    ("default values", "has no answer"),
    // mocky tells a call that no stub matches from one too many. Both messages say where it was made.
    ("No matching expectation", "called at"),
];
/// What shows that a message is mockall's, since `more than` could be anyone's.
const SIGNS: [&str; 9] = [
    "Expectation(",
    "No matching expectation",
    "Method sequence violation",
    "fewer than expected",
    "more than expected",
    "more than the expected",
    "called fewer than",
    "should not have been called",
    "returns by move",
];

pub fn rewrite(rewriter: &mut Rewriter) {
    let file = rewriter.file;
    Panics(rewriter).visit_file(&file.source.syntax);
}

struct Panics<'r, 'f>(&'r mut Rewriter<'f>);

impl Panics<'_, '_> {
    fn translate(&mut self, expected: &LitStr) {
        let message = expected.value();
        let call = message.split_once("::").and_then(|(mock, rest)| {
            let mock = self.0.file.survey.mocks.iter().find(|own| own.name == mock && !own.is_module())?;
            let Method { field, receiver, .. } = mock.method(rest.split([':', '(']).next()?)?;
            // A static method is shown after `.` or `::`, depending on whether it has a guard.
            Some(if *receiver == Receiver::None { field.clone() } else { format!("{}.{field}", mock.name) })
        });
        if call.is_none() && !SIGNS.iter().any(|sign| message.contains(sign)) {
            return;
        }
        let wording = WORDINGS.iter().find(|(theirs, _)| message.contains(theirs)).map(|(_, ours)| *ours);
        let ours = match (wording, call) {
            (None | Some("called at"), Some(call)) => call,
            (wording, _) => wording.unwrap_or("called at").to_owned(),
        };
        self.0.note(expected, format!("this test expected a message of mockall's, and now expects {ours:?}"));
        self.0.replace(expected, format!("{ours:?}"));
    }
}

impl Visit<'_> for Panics<'_, '_> {
    fn visit_attribute(&mut self, attribute: &Attribute) {
        for own in
            applied(std::slice::from_ref(attribute)).iter().filter(|own| own.meta.path().is_ident("should_panic"))
        {
            let pair = match &own.meta {
                Meta::NameValue(pair) => Some(pair.clone()),
                Meta::List(list) => list.parse_args().ok(),
                Meta::Path(_) => None,
            };
            if let Some(MetaNameValue { value: Expr::Lit(syn::ExprLit { lit: Lit::Str(expected), .. }), .. }) = pair {
                self.translate(&expected);
            }
        }
    }

    fn visit_macro(&mut self, mac: &Macro) {
        macros::visit(self, mac);
    }
}
