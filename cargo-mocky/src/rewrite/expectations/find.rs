//! Telling mockall's expectations from their namesakes, and gathering the parts of each.

use syn::{Expr, ExprMethodCall};

use super::{Expectation, Fragment, Opener, Rewriter, Stage, Step};
use crate::bodies::types::Kind;
use crate::bodies::{Access, Chain, Fate, File, VariableId};
use crate::project::PackageId;
use crate::source::macros::metavariable;
use crate::source::syntax::{last_name, names_in, span, words};
use crate::survey::method::{Method, Receiver};
use crate::survey::mocks::Mock;

/// A method that a call may be for, with its mock.
type Candidate<'f> = (&'f Mock, &'f Method);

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
        let (first, steps) = (rules.first()?, steps(rewriter, &chain.calls())?);
        let reached = last_stage(first);
        let method = Method::common(rules.iter().map(|rule| &rule.method)).filter(|_| {
            rules.iter().all(|rule| last_stage(rule) == reached)
                && steps.iter().all(|step| Some(step.stage) > reached)
                && stored(chain).is_none()
        });
        let Some(method) = method else {
            let advice = "go on from the macro in one chain, in the order `with`, `times`, `in_sequence`, answer";
            rewriter.problem(call, "the steps after this macro cannot follow those inside it", advice);
            return None;
        };
        let fragments = vec![Fragment { chain, opener: None, steps }];
        Some(Expectation {
            opener: Opener::Macro(reached),
            method,
            methods: first.methods.clone(),
            owner: first.owner,
            fragments,
        })
    };
    file.bodies.chains.iter().filter_map(each).collect()
}

fn stored(chain: &Chain) -> Option<VariableId> {
    if let Fate::Stored { variable, .. } = chain.fate { Some(variable) } else { None }
}

fn is_branch(chain: &Chain) -> bool {
    matches!(chain.fate, Fate::Stored { opening: Some(_), .. })
}

/// The expectation that a chain opens, with only that chain's steps.
fn opened<'f>(rewriter: &mut Rewriter<'f>, chain: &'f Chain) -> Option<Expectation<'f>> {
    let (file, calls) = (rewriter.file, chain.calls());
    let (index, candidates) = (0..calls.len())
        .filter(|&index| calls[index].args.is_empty())
        .find_map(|index| Some((index, candidates(rewriter, chain, calls[index], &calls[index + 1..])?)))?;
    let (call, steps) = (calls[index], steps(rewriter, &calls[index + 1..])?);

    let fitting = nearest(file, chain, candidates.iter().copied().filter(|(_, method)| fits(method, &steps)).collect());
    let Some(method) = Method::common(fitting.iter().map(|(_, method)| *method)) else {
        let names: Vec<_> =
            candidates.iter().map(|(mock, method)| format!("`{}::{}`", mock.name, method.name)).collect();
        let advice = "give the receiver a type: `let mock: &mut MockX = ..;`";
        rewriter.problem(
            &call.method,
            format!("cannot tell which signature this is for: {}", names.join(" or ")),
            advice,
        );
        return None;
    };
    let owners = || fitting.iter().map(|(mock, _)| package_of(file, mock));
    let owner = owners().find(|&owner| owner == file.source.package).or_else(|| owners().next())?;
    let opener = match method.receiver {
        Receiver::None => Opener::Context { call, is_spy: fitting[0].0.is_module() },
        _ => Opener::Method(call),
    };
    let methods = fitting.iter().map(|(_, method)| method.name.clone()).collect();
    Some(Expectation { opener, method, methods, owner, fragments: vec![Fragment { chain, opener: Some(call), steps }] })
}

/// Where namesakes need different translations, those whose mock the nearest code names.
fn nearest<'f>(file: &File, chain: &Chain, candidates: Vec<Candidate<'f>>) -> Vec<Candidate<'f>> {
    let function =
        chain.position.function.map(|function| &file.source.text[file.bodies.functions[function].span.clone()]);
    let calls = chain.position.rule.iter().filter_map(|rule| file.survey.items.macro_words.get(rule)).flatten();
    let files: Vec<_> =
        calls.map(|(caller, _)| *caller).chain([file.id]).map(|id| file.survey.sources[id].text.as_str()).collect();
    let named_in = |texts: &[&str]| {
        let is_named =
            |(mock, _): &&Candidate| texts.iter().flat_map(|text| names_in(text)).any(|word| word == mock.name);
        candidates.iter().filter(is_named).copied().collect()
    };
    let is_alike = |some: &Vec<Candidate>| Method::common(some.iter().map(|(_, method)| *method)).is_some();
    if is_alike(&candidates) {
        return candidates;
    }
    [function.as_slice(), &files].into_iter().map(named_in).find(is_alike).unwrap_or(candidates)
}

fn package_of(file: &File, mock: &Mock) -> PackageId {
    file.survey.sources[mock.place.file].package
}

/// The methods that a call may open an expectation on, or `None` if it opens none.
fn candidates<'f>(
    rewriter: &mut Rewriter<'f>,
    chain: &Chain,
    call: &ExprMethodCall,
    after: &[&ExprMethodCall],
) -> Option<Vec<Candidate<'f>>> {
    let (file, written) = (rewriter.file, call.method.to_string());
    let is_macros = metavariable(written.trim_start_matches("expect_")).is_some();
    if !written.starts_with("expect") && !is_macros {
        return None;
    }
    let is_own = |name: &str| file.survey.items.functions(name).any(|function| function.receiver != Receiver::None);
    let has_steps = after.first().is_some_and(|next| Stage::of(next).is_some());
    // Any builder may have a `with` or a `times`, so steps only prove something if the workspace has no such methods.
    let is_proven =
        has_steps && after.iter().any(|step| Stage::of(step).is_some() && !is_own(&step.method.to_string()));
    let has_answer = has_steps && after.iter().any(|step| Stage::of(step) == Some(Stage::Answer));

    let kind = file.kind(&call.receiver);
    let names = method_names(file, chain, &written);
    let found: Vec<_> = match &kind {
        Kind::Context(mock, method) if written == "expect" => {
            let mock = &file.survey.mocks[*mock];
            return Some(vec![(mock, mock.method(method)?)]);
        }
        Kind::Mock(mock) => methods(std::iter::once(&file.survey.mocks[*mock]), &names),
        Kind::Foreign => Vec::new(),
        _ => methods(file.survey.mocks.iter().filter(|mock| is_within_reach(file, mock)), &names),
    };
    let namesakes: Vec<_> = file.survey.items.functions(&written).filter(|function| function.arity == 0).collect();
    let is_namesake = matches!(&kind, Kind::Named(ty) if namesakes.iter().any(|own| own.owner.as_ref() == Some(ty)));
    if is_namesake || (!after.is_empty() && !has_steps) || (is_macros && !is_proven) {
        return None;
    }
    if found.is_empty() {
        // Another crate's mock goes on working, unless it needs a predicate or a sequence from mockall.
        let needs_mockall = after.iter().any(|step| step.method == "with" || step.method == "in_sequence");
        if has_answer && is_proven && kind == Kind::Foreign && !needs_mockall {
            rewriter.note(&call.method, "left this expectation alone, since its mock belongs to another crate");
        } else if has_answer && is_proven && namesakes.is_empty() {
            let (message, advice) = if written == "expect" {
                ("cannot tell which static method this context is for", "make the context with `let` in this function")
            } else {
                (
                    "this mock is not declared in the workspace, or a macro hides it",
                    "declare a mock of your own with `mock!`",
                )
            };
            rewriter.problem(&call.method, message, advice);
        }
        return None;
    }
    let is_opened_alone =
        after.is_empty() && matches!(chain.fate, Fate::Dropped | Fate::Stored { .. } | Fate::Expanded);
    if matches!(kind, Kind::Mock(_)) || is_proven || (namesakes.is_empty() && (has_steps || is_opened_alone)) {
        return Some(found);
    }
    if has_steps || is_opened_alone {
        let advice = "give the receiver a type: `let receiver: &mut Type = ..;`";
        rewriter.problem(&call.method, format!("cannot tell whether this `{written}` is a mock's or your own"), advice);
    }
    None
}

/// The methods that an opener names. In a macro's rule, those are the ones that the macro's callers name.
fn method_names(file: &File, chain: &Chain, opener: &str) -> Vec<String> {
    let own = opener.strip_prefix("expect_");
    if metavariable(own.unwrap_or(opener)).is_none() {
        return own.into_iter().map(str::to_owned).collect();
    }
    let words = chain.position.rule.iter().filter_map(|rule| file.survey.items.macro_words.get(rule)).flatten();
    let prefix = if own.is_some() { "" } else { "expect_" };
    words.filter_map(|(_, word)| Some(word.to_string().strip_prefix(prefix)?.to_owned())).collect()
}

fn methods<'f>(mocks: impl Iterator<Item = &'f Mock>, names: &[String]) -> Vec<Candidate<'f>> {
    let all = mocks.flat_map(|mock| mock.methods.iter().map(move |method| (mock, method)));
    all.filter(|(_, method)| method.receiver != Receiver::None && names.contains(&method.name)).collect()
}

/// Whether a mock is in the file's own package, or in one that it depends on.
fn is_within_reach(file: &File, mock: &Mock) -> bool {
    let (packages, owner) = (&file.survey.workspace.packages, package_of(file, mock));
    let mut dependencies = packages[file.source.package].dependencies.iter();
    owner == file.source.package || dependencies.any(|dependency| dependency.name == packages[owner].name)
}

/// Whether the steps take as many arguments as a method has.
fn fits(method: &Method, steps: &[Step]) -> bool {
    steps.iter().all(|Step { call, stage }| match call.args.first() {
        // A macro's `$( .. ),*` stands for any number.
        _ if words(&call.args).iter().any(|word| metavariable(&word.ident.to_string()).is_some()) => true,
        _ if call.method == "with" => call.args.len() == method.params.len(),
        Some(Expr::Closure(closure)) if *stage != Stage::Count => closure.inputs.len() == method.params.len(),
        _ => true,
    })
}

fn steps<'f>(rewriter: &mut Rewriter, calls: &[&'f ExprMethodCall]) -> Option<Vec<Step<'f>>> {
    let step = |&call: &&'f ExprMethodCall| {
        let stage = Stage::of(call);
        if stage.is_none() {
            let message = format!("`{}` is not a step that mockall documents", call.method);
            rewriter.problem(&call.method, message, "write out the steps that it stands for");
        }
        Some(Step { stage: stage?, call })
    };
    calls.iter().map(step).collect()
}

/// Adds the chains that go on from the variables which hold an expectation.
fn gather<'f>(rewriter: &mut Rewriter<'f>, expectation: &mut Expectation<'f>) -> Option<()> {
    let (bodies, head) = (&rewriter.file.bodies, expectation.head());
    let mut escape = match head.fate {
        Fate::Used => Some(span(&head.expr)),
        Fate::MacroArgument if !expectation.has(Stage::Answer) && expectation.exact_count() != Some(0) => {
            Some(span(&head.expr))
        }
        _ => None,
    };
    let (mut variables, mut done) = (Vec::from_iter(stored(head)), 0);
    while let Some(&variable) = variables.get(done) {
        done += 1;
        for one in bodies.variables[variable].uses.iter().filter(|one| !matches!(one.access, Access::Assigned)) {
            let chain = bodies.chains.iter().find(|chain| span(chain.root()) == one.span);
            let Some(chain) = chain.filter(|chain| matches!(chain.fate, Fate::Dropped | Fate::Stored { .. })) else {
                escape = Some(one.span.clone());
                continue;
            };
            variables.extend(stored(chain).filter(|next| !variables.contains(next)));
            expectation.fragments.push(Fragment { chain, opener: None, steps: steps(rewriter, &chain.calls())? });
        }
    }
    expectation.fragments.sort_by_key(|fragment| span(&fragment.chain.expr).start);
    let Some(escape) = escape else { return Some(()) };
    let advice = "finish it in the function that begins it, and pass the mock around instead";
    rewriter.problem_at(escape, "this expectation is passed on, so its remaining steps cannot be seen", advice);
    None
}
