//! Telling mockall's `expect_f()` from its namesakes, and which mock's it is, with no compiler to ask.

use syn::{Expr, ExprMethodCall};

use super::{Stage, Step};
use crate::bodies::types::Kind;
use crate::bodies::{Chain, Fate, File};
use crate::editing::Rewriter;
use crate::editing::claims::Part;
use crate::source::macros::metavariable;
use crate::source::syntax::{compact, method_calls, names_in, span, words};
use crate::survey::conditions;
use crate::survey::mocks::{Method, Mock, Receiver};

/// A method that a call may be for, with its mock.
pub type Candidate<'f> = (&'f Mock, &'f Method);

/// What the calls after a possible opener say about it.
#[derive(Clone, Copy, PartialEq)]
enum Evidence {
    /// Its value is used, or has a method that expectations lack.
    Against,
    /// Nothing follows, or only steps that the workspace has methods for too, as any builder may have a `times`.
    Weak,
    Strong,
}

fn evidence(file: &File, chain: &Chain, after: &[&ExprMethodCall]) -> Evidence {
    let is_mockalls = |step: &&ExprMethodCall| {
        let mut namesakes = file.survey.items.functions(&step.method.to_string());
        Stage::of(step).is_some() && namesakes.all(|function| function.receiver == Receiver::None)
    };
    match (after.first(), &chain.fate) {
        (None, Fate::Used | Fate::MacroArgument) => Evidence::Against,
        (Some(next), _) if Stage::of(next).is_none() => Evidence::Against,
        _ if after.iter().any(is_mockalls) => Evidence::Strong,
        _ => Evidence::Weak,
    }
}

/// The methods that a call may open an expectation on, or `None` if it opens none.
pub fn candidates<'f>(
    rewriter: &mut Rewriter<'f>,
    chain: &Chain,
    call: &ExprMethodCall,
    after: &[&ExprMethodCall],
) -> Option<Vec<Candidate<'f>>> {
    let file = rewriter.file;
    let written = call.method.to_string();
    let is_metavariable = metavariable(written.trim_start_matches("expect_")).is_some();
    if !call.args.is_empty() || !(written.starts_with("expect") || is_metavariable) {
        return None;
    }
    let kind = file.kind(&call.receiver);
    let names = method_names(file, chain, &written);
    let found = match &file.mock_behind(&kind).map_or_else(|| kind.clone(), Kind::Mock) {
        Kind::Context(mock, method) if written == "expect" => {
            let mock = &file.survey.mocks[*mock];
            return Some(mock.methods.iter().filter(|own| own.name == *method).map(|own| (mock, own)).collect());
        }
        Kind::Mock(mock) => methods(std::iter::once(&file.survey.mocks[*mock]), &names),
        Kind::Foreign => Vec::new(),
        _ => methods(file.survey.mocks.iter().filter(|mock| is_within_reach(file, mock)), &names),
    };
    let namesakes: Vec<_> = file.survey.items.functions(&written).filter(|function| function.arity == 0).collect();
    if matches!(&kind, Kind::Named(ty, _) if namesakes.iter().any(|own| own.owner.as_ref() == Some(ty))) {
        return None;
    }
    match (found.is_empty(), evidence(file, chain, after)) {
        (true, Evidence::Strong) if namesakes.is_empty() => report_unknown(rewriter, call, &kind, after),
        (true, _) => {}
        (false, Evidence::Strong) => return Some(found),
        (false, _) if is_metavariable => {}
        (false, _) if matches!(kind, Kind::Mock(_)) => return Some(found),
        (false, Evidence::Against) => {}
        (false, Evidence::Weak) if namesakes.is_empty() => return Some(found),
        (false, Evidence::Weak) => {
            let message = format!("cannot tell whether this `{written}` is a mock's or your own");
            rewriter.claim(span(&call.method), found.iter().map(|(mock, _)| Part::Mock(mock.id)));
            rewriter.problem(&call.method, message, "give the receiver a type: `let receiver: &mut Type = ..;`");
        }
    }
    None
}

/// For what reads as an expectation, on no mock that we know.
fn report_unknown(rewriter: &mut Rewriter, call: &ExprMethodCall, receiver: &Kind, after: &[&ExprMethodCall]) {
    let needs_mockall = after.iter().any(|step| step.method == "with" || step.method == "in_sequence");
    if *receiver == Kind::Foreign && !needs_mockall {
        rewriter.note(&call.method, "left this expectation alone, since its mock belongs to another crate");
    } else if call.method == "expect" {
        let message = "cannot tell which static method this context is for";
        let file = rewriter.file;
        let has_static = |mock: &&Mock| mock.methods.iter().any(|method| method.receiver == Receiver::None);
        let mocks = file.survey.mocks.iter().filter(|mock| is_within_reach(file, mock)).filter(has_static);
        rewriter.claim(span(&call.method), mocks.map(|mock| Part::Mock(mock.id)).chain([Part::Unknown]));
        rewriter.problem(&call.method, message, "make the context with `let` in this function");
    } else if after.iter().any(|step| Stage::of(step) == Some(Stage::Answer)) {
        let message = "this mock is not declared in the workspace, or a macro hides it";
        rewriter.claim(span(&call.method), [Part::Unknown]);
        rewriter.problem(&call.method, message, "declare a mock of your own with `mock!`");
    }
}

/// The candidates that fit the steps. If those need different translations, the ones whose mock the nearest code names.
pub fn likeliest<'f>(
    file: &File,
    chain: &Chain,
    call: &ExprMethodCall,
    steps: &[Step],
    all: &[Candidate<'f>],
) -> Vec<Candidate<'f>> {
    let mut candidates: Vec<_> = all.iter().copied().filter(|(_, method)| fits(method, steps)).collect();
    if candidates.iter().any(|(_, method)| method.instance.is_some()) {
        keep_if_any(&mut candidates, |method| {
            method.instance.as_ref().is_some_and(|own| is_typed_with(file, &call.receiver, own))
        });
    }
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
    let named = [function.as_slice(), &files].into_iter().map(|texts| compiled(file, chain, named_in(texts)));
    named.into_iter().find(is_alike).unwrap_or_else(|| compiled(file, chain, candidates.clone()))
}

/// Of a method's twins under `#[cfg]`, those that are compiled with a chain, or else on this machine.
fn compiled<'f>(file: &File, chain: &Chain, mut candidates: Vec<Candidate<'f>>) -> Vec<Candidate<'f>> {
    let given = conditions::around(file.survey, file.place(chain.span.start));
    let implied = |atom: &str| conditions::implied_by(&given, atom);
    let here = |atom: &str| implied(atom).or_else(|| conditions::on_host(atom));
    keep_if_any(&mut candidates, |method| {
        method.conditions.iter().all(|own| conditions::holds(own, &here) != Some(false))
    });
    candidates
}

fn keep_if_any(candidates: &mut Vec<Candidate>, is_wanted: impl Fn(&Method) -> bool) {
    if candidates.iter().any(|(_, method)| is_wanted(method)) {
        candidates.retain(|(_, method)| is_wanted(method));
    }
}

/// Whether a receiver, or the variable that it starts from, is written with these type arguments.
fn is_typed_with(file: &File, receiver: &Expr, arguments: &str) -> bool {
    let variable = file.bodies.variable(method_calls(receiver).0).map(|variable| &file.bodies.variables[variable]);
    let texts =
        [compact(receiver), compact(&variable.map(|own| &own.ty)), compact(&variable.map(|own| &own.initializer))];
    // The first `<` after the mock's name opens its own arguments.
    let follows_name = |text: &String| {
        text.match_indices("Mock").any(|(start, _)| {
            text[start..].find('<').is_some_and(|open| {
                let mut parts = arguments.split('?');
                let rest = parts.next().and_then(|first| text[start + open..].strip_prefix(first));
                rest.and_then(|rest| parts.try_fold(rest, |rest, part| Some(rest.split_once(part)?.1))).is_some()
            })
        })
    };
    texts.iter().any(follows_name)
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
    let packages = &file.survey.workspace.packages;
    let owner = file.survey.package_of(mock);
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
