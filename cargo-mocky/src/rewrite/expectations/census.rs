//! All the expectations of the workspace, and what can only be said of one by looking at the others.

use std::collections::HashSet;

use syn::{Expr, ExprMethodCall, Lit};

use super::steps::Ending;
use super::{Expectation, Opener, Rewriter, Stage, find};
use crate::bodies::types::Kind;
use crate::bodies::{Chain, Fate, File, VariableId};
use crate::rewrite::{Link, matchers};
use crate::source::macros::metavariable;
use crate::source::syntax::{as_call, is_camel_case, last_name, span};

pub struct Census<'f> {
    files: Vec<(&'f File<'f>, Vec<Expectation<'f>>)>,
    /// The methods with an expectation on a mock that came from elsewhere, and so may be any test's.
    shared: HashSet<String>,
    /// Whether a macro sets expectations on whatever method it is given.
    shares_all: bool,
}

impl<'f> Census<'f> {
    pub fn new(rewriters: &mut [Rewriter<'f>]) -> Self {
        let mut files: Vec<_> =
            rewriters.iter_mut().map(|rewriter| (rewriter.file, find::expectations(rewriter))).collect();
        let all = files.iter().flat_map(|(_, expectations)| expectations);
        let expanded: Vec<_> = all.filter(|expectation| matches!(expectation.head().fate, Fate::Expanded)).collect();
        let continuations: Vec<_> =
            rewriters.iter_mut().map(|rewriter| find::continuations(rewriter, &expanded)).collect();

        let mut shared = HashSet::new();
        for ((file, expectations), continuations) in files.iter_mut().zip(continuations) {
            expectations.extend(continuations);
            expectations.sort_by_key(|expectation| span(&expectation.head().expr).start);
            let elsewhere = expectations.iter().filter(|expectation| fresh_mock(file, expectation).is_none());
            shared.extend(elsewhere.map(|expectation| expectation.method.name.clone()));
        }
        let shares_all = files.iter().flat_map(|(_, all)| all).any(|expectation| {
            matches!(expectation.opener, Opener::Method(call) if metavariable(call.method.to_string().trim_start_matches("expect_")).is_some())
        });
        Self { files, shared, shares_all }
    }

    pub fn of(&self, file: &File) -> &[Expectation<'f>] {
        &self.files[file.id].1
    }

    fn all(&self) -> impl Iterator<Item = &Expectation<'f>> {
        self.files.iter().flat_map(|(_, expectations)| expectations)
    }

    pub fn links(&self) -> Vec<Link> {
        let mut links: Vec<Link> = Vec::new();
        for (file, expectations) in &self.files {
            for expectation in expectations {
                let (user, owner) = (file.source.package, expectation.owner);
                if user != owner && !links.iter().any(|link| (link.user, link.owner) == (user, owner)) {
                    links.push(Link { user, owner, place: file.place(span(&expectation.head().expr).start) });
                }
            }
        }
        links
    }

    /// Whether an offset is in the arguments of an expectation's `with`.
    pub fn is_in_with(&self, file: &File, offset: usize) -> bool {
        let mut narrowings = self.of(file).iter().flat_map(|expectation| expectation.steps(Stage::Narrowing));
        narrowings.any(|call| call.method == "with" && call.paren_token.span.join().byte_range().contains(&offset))
    }

    /// The macros that are given the name of an `expect_` method.
    pub(super) fn macros_given_names(&self) -> impl Iterator<Item = &String> {
        let is_given = |expectation: &&Expectation| matches!(expectation.opener, Opener::Method(call) if metavariable(&call.method.to_string()).is_some());
        self.all().filter(is_given).filter_map(|expectation| expectation.head().position.rule.as_ref())
    }

    /// Whether a caller adds steps to the expectation that a macro expands to.
    pub(super) fn is_continued(&self, expanded: &Chain) -> bool {
        self.all().any(|expectation| {
            matches!((expectation.opener, expectation.head().root()), (Opener::Macro(_), Expr::Macro(call))
                if expanded.position.rule == Some(last_name(&call.mac.path)))
        })
    }

    /// A plain stub means the same as an expectation if no other can take its calls, so that order cannot matter.
    pub(super) fn ending(&self, file: &File, expectation: &Expectation) -> Ending {
        let is_alone = fresh_mock(file, expectation).is_some_and(|mock| {
            let mut rivals = self.of(file).iter().filter(|other| {
                !std::ptr::eq(*other, expectation)
                    && other.method.name == expectation.method.name
                    && fresh_mock(file, other) == Some(mock)
            });
            file.bodies.variables[mock].position.repetitions == expectation.head().position.repetitions
                && rivals.all(|rival| are_disjoint(file, expectation, rival))
        });
        let is_shared = self.shares_all || self.shared.contains(&expectation.method.name);
        if is_alone && !is_shared && !expectation.has(Stage::Sequence) { Ending::Plain } else { Ending::Counted }
    }

    /// mockall passes over a `never()` when another expectation takes the call, while a narrowed `times(0)` forbids it.
    pub(super) fn is_overruled(&self, file: &File, never: &Expectation) -> bool {
        let receiver = |expectation: &Expectation| match expectation.opener {
            Opener::Method(call) | Opener::Context { call, .. } => Some(file.written(&call.receiver)),
            Opener::Macro(_) => None,
        };
        let narrowing =
            |expectation: &Expectation| expectation.steps(Stage::Narrowing).last().map(|call| file.written(&call.args));
        let start = |expectation: &Expectation| span(&expectation.head().expr).start;
        self.of(file).iter().any(|other| {
            let between = start(never).min(start(other))..start(never).max(start(other));
            let mut branches = other.head().position.branches.iter().zip(&never.head().position.branches);
            other.method.name == never.method.name
                && other.exact_count() != Some(0)
                && other.head().position.function == never.head().position.function
                && receiver(other) == receiver(never)
                && narrowing(other).is_none_or(|own| Some(own) == narrowing(never))
                && !branches.any(|(one, another)| one.fork == another.fork && one.arm != another.arm)
                && !file.source.text[between].contains(".checkpoint()")
        })
    }
}

/// The variable that an expectation is set on, if that was made with no expectations and always holds the same mock.
fn fresh_mock(file: &File, expectation: &Expectation) -> Option<VariableId> {
    let id = file.bodies.variable(expectation.receiver()?)?;
    let variable = &file.bodies.variables[id];
    let (constructor, _) = as_call(variable.initializer.as_ref()?)?;
    let Kind::Mock(mock) = file.kind_of_name(constructor, 1) else { return None };
    let name = last_name(constructor);
    let is_empty = (name == "new" || name == "default") && file.survey.mocks[mock].method(&name).is_none();
    (is_empty && !variable.is_reassigned()).then_some(id)
}

/// Whether two expectations want different constants for one argument.
fn are_disjoint(file: &File, one: &Expectation, other: &Expectation) -> bool {
    let constants = |expectation: &Expectation| match expectation.steps(Stage::Narrowing).collect::<Vec<_>>()[..] {
        [call] if call.method == "with" && expectation.fragments.len() == 1 => constants(file, call),
        _ => Vec::new(),
    };
    constants(one).iter().zip(constants(other)).any(|pair| matches!(pair, (Some(one), Some(other)) if *one != other))
}

/// For each predicate that is `eq` of a literal or a variant, a text that only equal values share.
fn constants(file: &File, with: &ExprMethodCall) -> Vec<Option<String>> {
    let constant = |predicate| {
        let (_, _, call) = matchers::maker(file, predicate).filter(|(name, ..)| name == "eq")?;
        match call.args.first()? {
            Expr::Lit(literal) => match &literal.lit {
                Lit::Int(number) => Some(number.base10_digits().to_owned()),
                Lit::Str(text) => Some(text.value()),
                Lit::Bool(flag) => Some(flag.value.to_string()),
                _ => None,
            },
            Expr::Path(named) => Some(last_name(&named.path)).filter(|name| is_camel_case(name)),
            _ => None,
        }
    };
    with.args.iter().map(constant).collect()
}
