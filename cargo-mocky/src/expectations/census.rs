//! All the expectations of the workspace, and what can only be said of one by looking at the others.

use std::collections::HashSet;

use syn::{Expr, ExprMethodCall};

use super::raw_bounds::{self, RawBounds};
use super::rivals::{self, Rivalry};
use super::{Expectation, Opener, Stage, find, parts};
use crate::bodies::{Chain, Fate, File};
use crate::editing::Rewriter;
use crate::editing::claims::Part;
use crate::project::PackageId;
use crate::source::macros::metavariable;
use crate::source::syntax::last_name;
use crate::source::{Place, Span};
use crate::survey::mocks::{Method, Mock};

/// An expectation in one package, on a mock from another.
pub struct Link {
    pub user: PackageId,
    pub owner: PackageId,
    pub place: Place,
}

/// What to do about a chain that has no count.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Plain,
    /// Give it `times(..)`.
    Counted,
    /// More steps will follow it elsewhere.
    Open,
}

pub struct Census<'f> {
    files: Vec<(&'f File<'f>, Vec<Expectation<'f>>)>,
    /// For each file, the expectations that stay on mockall.
    kept: Vec<Vec<Expectation<'f>>>,
    /// For each file, the arguments of each `with` of an expectation.
    predicates: Vec<Vec<Span>>,
    rivalry: Rivalry,
    raw_bounds: RawBounds,
}

impl<'f> Census<'f> {
    pub fn new(rewriters: &mut [Rewriter<'f>]) -> Self {
        let mut files: Vec<_> =
            rewriters.iter_mut().map(|rewriter| (rewriter.file, find::expectations(rewriter))).collect();
        let all = files.iter().flat_map(|(_, expectations)| expectations);
        let expanded: Vec<_> = all.filter(|expectation| matches!(expectation.head().fate, Fate::Expanded)).collect();
        let continuations: Vec<_> =
            rewriters.iter_mut().map(|rewriter| find::continuations(rewriter, &expanded)).collect();

        let mut kept = Vec::new();
        let mut predicates = Vec::new();
        for (((_, expectations), continuations), rewriter) in files.iter_mut().zip(continuations).zip(rewriters) {
            expectations.extend(continuations);
            expectations.sort_by_key(|expectation| expectation.head().span.start);
            let strays = claim_strays(rewriter, expectations);
            let steps = expectations.iter().flat_map(|expectation| expectation.steps(Stage::Narrowing)).chain(strays);
            let lists =
                steps.filter(|call| call.method == "with").map(|call| call.paren_token.span.join().byte_range());
            predicates.push(lists.collect());
            kept.push(expectations.extract_if(.., |expectation| !claim(rewriter, expectation)).collect());
        }
        Self { raw_bounds: raw_bounds::apply(&mut files), rivalry: rivals::find(&files), files, kept, predicates }
    }

    pub fn kept(&self, file: &File) -> &[Expectation<'f>] {
        &self.kept[file.id]
    }

    /// The expectations in a file that move.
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
                let user = file.source.package;
                let owner = expectation.owner;
                if user != owner && !links.iter().any(|link| (link.user, link.owner) == (user, owner)) {
                    links.push(Link { user, owner, place: file.place(expectation.head().span.start) });
                }
            }
        }
        links
    }

    /// Whether an offset is in the arguments of an expectation's `with`.
    pub fn is_in_with(&self, file: &File, offset: usize) -> bool {
        self.predicates[file.id].iter().any(|list| list.contains(&offset))
    }

    /// The macros that are given the name of an `expect_` method.
    pub fn macros_given_names(&self) -> impl Iterator<Item = &String> {
        let is_given = |expectation: &&Expectation| match expectation.opener {
            Opener::Method(call) => metavariable(&call.method.to_string()).is_some(),
            _ => false,
        };
        self.all().filter(is_given).filter_map(|expectation| expectation.head().position.rule.as_ref())
    }

    /// Whether a caller adds steps to the expectation that a macro expands to.
    pub fn is_continued(&self, expanded: &Chain) -> bool {
        self.all().any(|expectation| {
            matches!((expectation.opener, expectation.head().root()), (Opener::Macro(_), Expr::Macro(call))
                if expanded.position.rule == Some(last_name(&call.mac.path)))
        })
    }

    /// A plain stub means the same as an expectation that has no rival and no sequence.
    pub fn ending(&self, file: &File, expectation: &Expectation) -> Ending {
        let is_contested = self.rivalry.contested.contains(&file.place(expectation.head().span.start));
        // A guard whose stubs are never called fails its test, unless they have counts.
        let is_on_guard = expectation.receiver().is_none();
        if is_contested || is_on_guard || expectation.has(Stage::Sequence) { Ending::Counted } else { Ending::Plain }
    }

    /// Whether this is a `never()` that another expectation may take calls from.
    pub fn yields(&self, file: &File, expectation: &Expectation) -> bool {
        self.rivalry.yielding.contains(&file.place(expectation.head().span.start))
    }

    /// Whether it would, if its count came to 0.
    pub fn yields_at_zero(&self, file: &File, expectation: &Expectation) -> bool {
        self.rivalry.yielding_at_zero.contains(&file.place(expectation.head().span.start))
    }

    /// The method as it is once its bounds are written as raw identifiers, if its tests need that.
    pub fn with_raw_bounds<'m>(&self, mock: &Mock, method: &'m Method) -> Option<&'m Method> {
        method.with_raw_bounds.as_deref().filter(|_| self.raw_bounds.contains(&(mock.id, method.name.clone())))
    }
}

/// Gives whether an expectation moves.
fn claim(rewriter: &mut Rewriter, expectation: &Expectation) -> bool {
    let steps = expectation.fragments.iter().flat_map(|fragment| &fragment.steps).map(|step| step.call);
    let mut parts = parts::of_steps(rewriter.file, steps);
    parts.extend(expectation.mocks.iter().copied().map(Part::Mock));
    let claimed =
        expectation.fragments.iter().filter(|own| rewriter.claim(own.chain.statement().clone(), parts.clone()));
    claimed.count() > 0
}

/// Gives the calls of the chains that stay because their mock is unknown.
fn claim_strays<'f>(rewriter: &mut Rewriter<'f>, expectations: &[Expectation]) -> Vec<&'f ExprMethodCall> {
    let file = rewriter.file;
    if !rewriter.kept.has(Part::Unknown) {
        return Vec::new();
    }
    let known: HashSet<_> = expectations.iter().flat_map(|own| &own.fragments).map(|own| &own.chain.span).collect();
    let mut calls = Vec::new();
    for chain in file.bodies.chains.iter().filter(|chain| !known.contains(&chain.span) && parts::is_stray(chain)) {
        rewriter.claim(chain.span.clone(), parts::of_steps(file, chain.calls()).into_iter().chain([Part::Unknown]));
        calls.extend(chain.calls());
    }
    calls
}
