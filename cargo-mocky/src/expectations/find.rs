//! Gathering the parts of each expectation in a file.

use syn::{Expr, ExprMethodCall};

use super::{Expectation, Fragment, Opener, Stage, Step, openers};
use crate::bodies::{Access, Chain, Fate, VariableId};
use crate::editing::Rewriter;
use crate::editing::claims::Part;
use crate::source::Span;
use crate::source::syntax::{last_name, span};
use crate::survey::mocks::{Method, Receiver};
use crate::survey::names::MockId;

pub fn expectations<'f>(rewriter: &mut Rewriter<'f>) -> Vec<Expectation<'f>> {
    let mut found: Vec<Expectation> = Vec::new();
    for chain in &rewriter.file.bodies.chains {
        let Some(mut expectation) = opened(rewriter, chain) else { continue };
        // In `let e = if .. { a.expect_f() } else { a.expect_f() };`, each arm opens the same expectation.
        let earlier =
            found.iter_mut().find(|earlier| stored(earlier.head()).is_some_and(|own| stored(chain) == Some(own)));
        match earlier {
            Some(earlier) if earlier.method.name == expectation.method.name && is_branch(chain) => {
                earlier.fragments.append(&mut expectation.fragments);
            }
            _ => found.push(expectation),
        }
    }
    found.retain_mut(|expectation| gather(rewriter, expectation).is_some());
    found
}

/// The expectations that go on from a macro's, as in `expect_get!(mock).times(1)`.
pub fn continuations<'f>(rewriter: &mut Rewriter<'f>, expanded: &[&Expectation]) -> Vec<Expectation<'f>> {
    let file = rewriter.file;
    let each = |chain: &'f Chain| {
        let Expr::Macro(call) = chain.root() else { return None };
        let name = last_name(&call.mac.path);
        let rules: Vec<_> = expanded.iter().filter(|rule| rule.head().position.rule.as_ref() == Some(&name)).collect();
        let last_stage = |rule: &Expectation| rule.fragments[0].steps.iter().map(|step| step.stage).max();
        let first = rules.first()?;
        let steps = steps(rewriter, &chain.calls(), &first.mocks)?;
        let reached = last_stage(first);
        let method = Method::common(rules.iter().map(|rule| &rule.method)).filter(|_| {
            rules.iter().all(|rule| last_stage(rule) == reached)
                && steps.iter().all(|step| Some(step.stage) > reached)
                && stored(chain).is_none()
        });
        let Some(method) = method else {
            let advice = "go on from the macro in one chain, in the order `with`, `times`, `in_sequence`, answer";
            refuse(
                rewriter,
                span(call),
                &first.mocks,
                "the steps after this macro cannot follow those inside it",
                advice,
            );
            return None;
        };
        let fragments = vec![Fragment { chain, opener: None, steps }];
        Some(Expectation {
            opener: Opener::Macro(reached),
            method,
            methods: first.methods.clone(),
            mocks: first.mocks.clone(),
            owner: first.owner,
            fragments,
        })
    };
    file.bodies.chains.iter().filter_map(each).collect()
}

/// Reports what keeps an expectation on one of `mocks` from being gathered.
fn refuse(rewriter: &mut Rewriter, span: Span, mocks: &[MockId], message: impl Into<String>, advice: &str) {
    rewriter.claim(span.clone(), mocks.iter().copied().map(Part::Mock));
    rewriter.problem_at(span, message, advice);
}

fn stored(chain: &Chain) -> Option<VariableId> {
    if let Fate::Stored { variable, .. } = chain.fate { Some(variable) } else { None }
}

fn is_branch(chain: &Chain) -> bool {
    matches!(chain.fate, Fate::Stored { opening: Some(_), .. })
}

/// The expectation that a chain opens, with only that chain's steps.
fn opened<'f>(rewriter: &mut Rewriter<'f>, chain: &'f Chain) -> Option<Expectation<'f>> {
    let file = rewriter.file;
    let calls = chain.calls();
    let (index, candidates) = (0..calls.len())
        .find_map(|index| Some((index, openers::candidates(rewriter, chain, calls[index], &calls[index + 1..])?)))?;
    let call = calls[index];
    let mocks: Vec<_> = candidates.iter().map(|(mock, _)| mock.id).collect();
    let steps = steps(rewriter, &calls[index + 1..], &mocks)?;

    let fitting = openers::likeliest(file, chain, call, &steps, &candidates);
    let Some(method) = Method::common(fitting.iter().map(|(_, method)| *method)) else {
        let names: Vec<_> = candidates.iter().map(|(mock, own)| format!("`{}::{}`", mock.name, own.name)).collect();
        let message = format!("cannot tell which signature this is for: {}", names.join(" or "));
        let is_conditional = fitting.iter().all(|(mock, own)| mock.id == fitting[0].0.id && !own.conditions.is_empty());
        let advice = match fitting.first() {
            None => "give its closures and `with` as many arguments as the method has",
            Some(_) if is_conditional => "put it under the same `#[cfg]` as the method that it is for",
            Some(_) => "give the receiver a type: `let mock: &mut MockX = ..;`",
        };
        refuse(rewriter, span(&call.method), &mocks, message, advice);
        return None;
    };
    let owners = || fitting.iter().map(|(mock, _)| file.survey.package_of(mock));
    let owner = owners().find(|&owner| owner == file.source.package).or_else(|| owners().next())?;
    let opener = match method.receiver {
        Receiver::None => Opener::Context { call, is_spy: fitting[0].0.is_module() },
        _ => Opener::Method(call),
    };
    let mocks = fitting.iter().map(|(mock, _)| mock.id).collect();
    let methods = fitting.iter().map(|(_, method)| method.name.clone()).collect();
    Some(Expectation {
        opener,
        method,
        methods,
        mocks,
        owner,
        fragments: vec![Fragment { chain, opener: Some(call), steps }],
    })
}

fn steps<'f>(rewriter: &mut Rewriter, calls: &[&'f ExprMethodCall], mocks: &[MockId]) -> Option<Vec<Step<'f>>> {
    let step = |&call: &&'f ExprMethodCall| {
        let stage = Stage::of(call);
        if stage.is_none() {
            let message = format!("`{}` is not a step that mockall documents", call.method);
            refuse(rewriter, span(&call.method), mocks, message, "write out the steps that it stands for");
        }
        Some(Step { stage: stage?, call })
    };
    calls.iter().map(step).collect()
}

/// Adds the chains that go on from the variables which hold an expectation.
fn gather<'f>(rewriter: &mut Rewriter<'f>, expectation: &mut Expectation<'f>) -> Option<()> {
    let bodies = &rewriter.file.bodies;
    let head = expectation.head();
    let mut escape = match head.fate {
        Fate::Used => Some(span(&head.expr)),
        Fate::MacroArgument if !expectation.has(Stage::Answer) && !expectation.is_never() => Some(span(&head.expr)),
        _ => None,
    };
    let mut variables = Vec::from_iter(stored(head));
    let mut done = 0;
    while let Some(&variable) = variables.get(done) {
        done += 1;
        for one in bodies.variables[variable].uses.iter().filter(|one| !matches!(one.access, Access::Assigned)) {
            let chain = bodies.chains.iter().find(|chain| span(chain.root()) == one.span);
            let Some(chain) = chain.filter(|chain| matches!(chain.fate, Fate::Dropped | Fate::Stored { .. })) else {
                escape = Some(one.span.clone());
                continue;
            };
            variables.extend(stored(chain).filter(|next| !variables.contains(next)));
            let steps = steps(rewriter, &chain.calls(), &expectation.mocks)?;
            expectation.fragments.push(Fragment { chain, opener: None, steps });
        }
    }
    expectation.fragments.sort_by_key(|fragment| fragment.chain.span.start);
    let Some(escape) = escape else { return Some(()) };
    let advice = "finish it in the function that begins it, and pass the mock around instead";
    refuse(
        rewriter,
        escape,
        &expectation.mocks,
        "this expectation is passed on, so its remaining steps cannot be seen",
        advice,
    );
    None
}
