//! Whether another expectation may take an expectation's calls.

use std::collections::HashSet;

use syn::{Expr, ExprMethodCall, Lit};

use super::{Expectation, Opener, Stage};
use crate::bodies::types::Kind;
use crate::bodies::{File, VariableId};
use crate::editing::matchers;
use crate::source::syntax::{as_call, is_camel_case, last_name, names_in, span};

/// The expectations that are set on a mock from elsewhere, and so may add to any test's.
#[derive(Default)]
pub struct Helpers {
    methods: HashSet<String>,
    /// The functions and macros that have one, or lead to one.
    names: HashSet<String>,
}

impl Helpers {
    pub fn new(files: &[(&File, Vec<Expectation>)]) -> Self {
        let mut helpers = Self::default();
        let mut others = Vec::new();
        for (file, expectations) in files {
            let shared: Vec<_> =
                expectations.iter().filter(|expectation| fresh_mock(file, expectation).is_none()).collect();
            helpers.methods.extend(shared.iter().flat_map(|expectation| expectation.methods.clone()));
            for code in file.bodies.functions.iter().chain(&file.bodies.rules) {
                if shared.iter().any(|expectation| code.span.contains(&span(&expectation.head().expr).start)) {
                    helpers.names.insert(code.name.clone());
                } else {
                    others.push((&code.name, names_in(&file.source.text[code.span.clone()]).collect::<HashSet<_>>()));
                }
            }
        }
        let mut pending: Vec<_> = helpers.names.iter().cloned().collect();
        while let Some(helper) = pending.pop() {
            let callers = others.extract_if(.., |(_, names)| names.contains(helper.as_str()));
            pending.extend(callers.map(|(name, _)| name.clone()).filter(|name| helpers.names.insert(name.clone())));
        }
        helpers
    }

    /// A test keeps its mocks from the helpers that it never reaches. Any other function may give them away.
    fn may_add_to(&self, file: &File, expectation: &Expectation) -> bool {
        let function = expectation.head().position.function.map(|function| &file.bodies.functions[function]);
        let is_apart = function.is_some_and(|own| own.test_attribute.is_some() && !self.names.contains(&own.name));
        self.methods.contains(&expectation.method.name) && !is_apart
    }
}

/// Whether no other expectation can take this one's calls, so that the order of matching cannot matter.
pub fn is_alone(file: &File, expectation: &Expectation, in_file: &[Expectation], helpers: &Helpers) -> bool {
    let Some(mock) = fresh_mock(file, expectation) else { return false };
    let mut rivals = in_file.iter().filter(|other| {
        !std::ptr::eq(*other, expectation)
            && other.method.name == expectation.method.name
            && fresh_mock(file, other) == Some(mock)
    });
    file.bodies.variables[mock].position.repetitions == expectation.head().position.repetitions
        && rivals.all(|rival| are_disjoint(file, expectation, rival))
        && !helpers.may_add_to(file, expectation)
}

/// mockall passes over a `never()` when another expectation takes the call, while a narrowed `times(0)` forbids it.
pub fn is_overruled(file: &File, never: &Expectation, in_file: &[Expectation]) -> bool {
    let receiver = |expectation: &Expectation| match expectation.opener {
        Opener::Method(call) | Opener::Context { call, .. } => Some(file.written(&call.receiver)),
        Opener::Macro(_) => None,
    };
    let narrowing =
        |expectation: &Expectation| expectation.steps(Stage::Narrowing).last().map(|call| file.written(&call.args));
    let start = |expectation: &Expectation| span(&expectation.head().expr).start;
    in_file.iter().any(|other| {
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
