//! `#[should_panic(expected = "..")]` with one of mockall's messages, and panics that a test catches.

mod caught;
mod message;
mod wording;

use syn::visit::Visit;
use syn::{Attribute, Expr, Lit, LitStr, Macro, Meta, MetaNameValue};

use crate::editing::Rewriter;
use crate::editing::claims::Part;
use crate::expectations::{Census, Expectation};
use crate::source::attributes::applied;
use crate::source::macros;
use crate::source::syntax::{names_in, span};
use crate::survey::mocks::Mock;

pub fn rewrite(rewriter: &mut Rewriter, census: &Census) {
    let file = rewriter.file;
    caught::note(rewriter);
    Panics { rewriter, census }.visit_file(&file.source.syntax);
}

struct Panics<'r, 'f> {
    rewriter: &'r mut Rewriter<'f>,
    census: &'r Census<'r>,
}

impl Panics<'_, '_> {
    fn translate(&mut self, expected: &LitStr) {
        let file = self.rewriter.file;
        let Some(message) = message::read(file.survey, file.place(span(expected).start), &expected.value()) else {
            return;
        };
        let test = file.bodies.functions.iter().find(|function| function.span.start > span(expected).start);
        let code = test.map_or(0..0, |test| test.span.clone());
        let is_nearby = |own: &&Expectation| {
            let helper = own.head().position.function.map(|function| &file.bodies.functions[function]);
            code.contains(&own.head().span.start)
                || helper.is_some_and(|helper| {
                    helper.test_attribute.is_none()
                        && names_in(&file.source.text[code.clone()]).any(|word| word == helper.name)
                })
        };
        let nearby: Vec<_> = self.census.of(file).iter().chain(self.census.kept(file)).filter(is_nearby).collect();
        // A message that names no mock may be about any in the test.
        let names_mock = |mock: &&Mock| names_in(&file.source.text[code.clone()]).any(|word| word == mock.name);
        let in_test = file
            .survey
            .mocks
            .iter()
            .filter(|mock| file.survey.package_of(mock) == file.source.package)
            .filter(names_mock);
        let mocks: Vec<_> = match message.method {
            Some((mock, _)) => vec![mock.id],
            None => nearby.iter().flat_map(|own| own.mocks.clone()).chain(in_test.map(|mock| mock.id)).collect(),
        };
        if !self.rewriter.claim(span(expected), mocks.into_iter().map(Part::Mock)) {
            return;
        }
        let Some(ours) = wording::translate(file, &message, &nearby) else {
            let message = "no words of mocky's tell this failure from that of another count in the test";
            return self.rewriter.problem(expected, message, "write the count as a literal, and match with `withf`");
        };
        self.rewriter.note(expected, format!("this test expected a message of mockall's, and now expects {ours:?}"));
        self.rewriter.replace(expected, format!("{ours:?}"));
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
