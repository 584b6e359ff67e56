//! Which expectations may compete for a call. Only among those does the order of matching matter.

use std::collections::{HashMap, HashSet};

use syn::{Expr, ExprMethodCall, Lit};

use super::{Expectation, Stage};
use crate::bodies::types::Kind;
use crate::bodies::{File, Function, VariableId};
use crate::editing::matchers;
use crate::source::Place;
use crate::source::syntax::{as_call, compact, is_camel_case, last_name, names_in, root_variable};

/// Expectations, each by the place where it starts.
#[derive(Default)]
pub struct Rivalry {
    /// Those that may compete with another, or with themselves.
    pub contested: HashSet<Place>,
    /// Each `never()` whose matcher may overlap another's. mockall lets the other take those calls.
    pub yielding: HashSet<Place>,
    /// Each one with a matcher and a computed count, beside one with no matcher. It would yield too, if that were 0.
    pub yielding_at_zero: HashSet<Place>,
}

pub fn find(files: &[(&File, Vec<Expectation>)]) -> Rivalry {
    let all = files.iter().flat_map(|(file, expectations)| expectations.iter().map(|own| Contender::new(file, own)));
    let contenders: Vec<_> = all.collect();
    let callers = Callers::new(files, contenders.iter().filter(|own| own.test.is_none()).filter_map(|own| own.host));
    let mut by_method: HashMap<_, Vec<_>> = HashMap::new();
    for contender in &contenders {
        for method in &contender.expectation.methods {
            by_method.entry(method).or_default().push(contender);
        }
    }

    let mut rivalry = Rivalry::default();
    for own in &contenders {
        let namesakes = own.expectation.methods.iter().flat_map(|method| &by_method[method]);
        let rivals: Vec<_> = namesakes.filter(|other| other.place != own.place && own.meets(other, &callers)).collect();
        let mut overlapping = rivals.iter().filter(|other| !own.is_disjoint(other));
        if own.may_repeat() || overlapping.clone().next().is_some() {
            rivalry.contested.insert(own.place);
        }
        let is_narrowed = |one: &Contender| one.expectation.has(Stage::Narrowing);
        let takes_any_call = |other: &Contender| !is_narrowed(other) && !other.expectation.is_never();
        if is_narrowed(own) && own.expectation.has_computed_count() && rivals.iter().any(|other| takes_any_call(other))
        {
            rivalry.yielding_at_zero.insert(own.place);
        }
        if own.expectation.is_never() && overlapping.any(|other| !other.expectation.is_never()) {
            // With no matcher, it forbids whatever no counted stub takes.
            rivalry.yielding.insert(own.place);
            rivalry.contested.extend(rivals.iter().map(|other| other.place));
        }
    }
    rivalry
}

struct Contender<'e> {
    file: &'e File<'e>,
    expectation: &'e Expectation<'e>,
    place: Place,
    /// The name of the function or macro that it is in.
    host: Option<&'e str>,
    /// That function's index, if it is a test.
    test: Option<usize>,
    fresh_mock: Option<VariableId>,
    receiver: String,
    constants: Vec<Option<String>>,
}

impl<'e> Contender<'e> {
    fn new(file: &'e File<'e>, expectation: &'e Expectation<'e>) -> Self {
        let position = &expectation.head().position;
        let function = position.function.map(|function| &file.bodies.functions[function]);
        let is_test = position.rule.is_none() && function.is_some_and(|own| own.test_attribute.is_some());
        Self {
            file,
            expectation,
            place: file.place(expectation.head().span.start),
            host: position.rule.as_deref().or(function.map(|own| own.name.as_str())),
            test: position.function.filter(|_| is_test),
            fresh_mock: fresh_mock(file, expectation),
            receiver: compact(&expectation.call().map(|call| &call.receiver)),
            constants: match expectation.steps(Stage::Narrowing).collect::<Vec<_>>()[..] {
                [call] if call.method == "with" && expectation.fragments.len() == 1 => constants(file, call),
                _ => Vec::new(),
            },
        }
    }

    /// Whether it may be set twice on one mock: in a loop, by a helper, or on a mock that tests share.
    fn may_repeat(&self) -> bool {
        let bodies = &self.file.bodies;
        let repetitions = self.expectation.head().position.repetitions;
        if let Some(mock) = self.fresh_mock {
            return bodies.variables[mock].position.repetitions != repetitions;
        }
        let root = self.expectation.receiver().and_then(root_variable);
        let is_local = root.is_some_and(|name| bodies.variable_at(name.span().byte_range().start).is_some());
        self.test.is_none() || repetitions > 0 || !is_local
    }

    /// Whether both may be on one mock at one time.
    fn meets(&self, other: &Self, callers: &Callers) -> bool {
        let is_beside = self.place.file == other.place.file
            && self.expectation.head().position.function == other.expectation.head().position.function;
        let may_share_mock = match (self.fresh_mock, other.fresh_mock) {
            (Some(own), Some(other)) => is_beside && own == other,
            _ => self.expectation.mocks.iter().any(|mock| other.expectation.mocks.contains(mock)),
        };
        may_share_mock
            && match (self.test, other.test) {
                (Some(_), Some(_)) => is_beside && !self.is_apart_from(other),
                (Some(_), None) => callers.reaches(self.host, other.host),
                (None, Some(_)) => callers.reaches(other.host, self.host),
                (None, None) => true,
            }
    }

    /// Whether two in one test are in different arms of a branch, or on either side of a checkpoint.
    fn is_apart_from(&self, other: &Self) -> bool {
        let own = &self.expectation.head().position;
        let theirs = &other.expectation.head().position;
        let between = self.place.offset.min(other.place.offset)..self.place.offset.max(other.place.offset);
        let mut branches = own.branches.iter().zip(&theirs.branches);
        let mut chains = self.file.bodies.chains.iter().filter(|chain| between.contains(&chain.span.start));
        own.repetitions + theirs.repetitions == 0
            && (branches.any(|(one, another)| one.fork == another.fork && one.arm != another.arm)
                || self.receiver == other.receiver
                    && chains.any(|chain| {
                        matches!(&chain.expr, Expr::MethodCall(call) if call.method == "checkpoint"
                            && call.attrs.is_empty()
                            && chain.position.block.contains(&between.end)
                            && chain.position.repetitions == 0
                            && theirs.branches.starts_with(&chain.position.branches)
                            && own.branches.starts_with(&chain.position.branches)
                            && compact(&call.receiver) == self.receiver)
                    }))
    }

    /// Whether the two want different constants for one argument.
    fn is_disjoint(&self, other: &Self) -> bool {
        self.constants.iter().zip(&other.constants).any(|pair| matches!(pair, (Some(one), Some(other)) if one != other))
    }
}

/// For each helper that sets an expectation, the functions and macros that may lead to it. Namesakes count as one.
struct Callers<'e>(HashMap<&'e str, HashSet<&'e str>>);

impl<'e> Callers<'e> {
    fn new(files: &[(&'e File<'e>, Vec<Expectation>)], helpers: impl Iterator<Item = &'e str>) -> Self {
        let mut mentioned_in: HashMap<&str, HashSet<&str>> = HashMap::new();
        for (file, _) in files {
            for Function { name, span, test_attribute, .. } in file.bodies.functions.iter().chain(&file.bodies.rules) {
                let start = test_attribute.as_ref().unwrap_or(span).start;
                for word in names_in(&file.source.text[start..span.end]) {
                    mentioned_in.entry(if word == "into" { "from" } else { word }).or_default().insert(name);
                }
            }
        }
        let callers = |helper: &'e str| {
            let mut found = HashSet::from([helper]);
            let mut pending = vec![helper];
            while let Some(name) = pending.pop() {
                pending.extend(
                    mentioned_in.get(name).into_iter().flatten().copied().filter(|caller| found.insert(caller)),
                );
            }
            (helper, found)
        };
        Self(helpers.collect::<HashSet<_>>().into_iter().map(callers).collect())
    }

    /// Code that is in no function may be reached from anywhere.
    fn reaches(&self, test: Option<&str>, helper: Option<&str>) -> bool {
        test.zip(helper.and_then(|helper| self.0.get(helper))).is_none_or(|(test, callers)| callers.contains(test))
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
