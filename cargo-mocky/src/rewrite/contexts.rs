//! Static contexts. A type's become a class guard, and a module's become spies.

use std::collections::BTreeSet;

use heck::ToSnakeCase;
use syn::Path;

use super::Rewriter;
use crate::bodies::{Chain, Fate, File, Slot, Variable, VariableId};
use crate::report::Counted;
use crate::source::syntax::{as_call, span};
use crate::survey::method::Method;
use crate::survey::mocks::{Mock, MockId};

/// A call such as `MockX::method_context()`.
pub struct Context<'f> {
    chain: &'f Chain,
    path: &'f Path,
    pub mock: MockId,
    method: &'f Method,
    pub variable: Option<VariableId>,
}

/// The functions that give a context of a type's static method to their callers.
pub type Helpers = BTreeSet<(String, MockId)>;

pub fn find<'f>(file: &'f File) -> Vec<Context<'f>> {
    let contexts = file.bodies.chains.iter().filter_map(|chain| {
        let (path, _) = as_call(chain.root())?;
        let (mock, method) = file.context(path)?;
        let variable = match chain.fate {
            Fate::Stored { variable, opening: None } if chain.calls().is_empty() => Some(variable),
            _ => None,
        };
        Some(Context { chain, path, mock, method, variable })
    });
    contexts.collect()
}

pub fn helpers(files: &[File]) -> Helpers {
    let mut helpers = Helpers::new();
    for file in files {
        for context in find(file).iter().filter(|context| !file.survey.mocks[context.mock].is_module()) {
            let function = context.chain.position.function.map(|function| &file.bodies.functions[function]);
            if let Some(function) = function.filter(|own| own.test_attribute.is_none() && context.escapes(file)) {
                helpers.insert((function.name.clone(), context.mock));
            }
        }
    }
    helpers
}

pub fn rewrite(rewriter: &mut Rewriter, helpers: &Helpers) {
    let (file, contexts) = (rewriter.file, find(rewriter.file));
    // A second guard would cover the first, so the contexts of one type that live together share a guard.
    let mut groups: Vec<Vec<&Context>> = Vec::new();
    for context in &contexts {
        rewriter.count(Counted::Context);
        match groups.iter_mut().find(|group| group[0].covers(context, file)) {
            Some(group) => group.push(context),
            None => groups.push(vec![context]),
        }
    }
    for group in &groups {
        let guard = guard(file, group[0]);
        rewriter.replace(group[0].chain.root(), guard);
        if group.len() > 1 {
            merge(rewriter, group);
        }
    }
    for (index, function) in file.bodies.functions.iter().enumerate() {
        let own: Vec<_> =
            groups.iter().map(|group| group[0]).filter(|first| first.chain.position.function == Some(index)).collect();
        check_helpers(rewriter, function, &own, helpers);
        if let Some(test) = function.test_attribute.clone().filter(|_| !own.is_empty()) {
            let code = &file.source.text[test.start..function.span.end];
            if ["multi_thread", "thread::spawn", "thread::scope", "thread::Builder", "spawn_blocking"]
                .iter()
                .any(|sign| code.contains(sign))
            {
                // mockall's static expectations hold on every thread, and a guard only does in an isolated test.
                rewriter
                    .edits
                    .insert(test.start, format!("#[mocky::isolated]{}", file.source.new_line_like(test.start)));
            }
        }
    }
}

impl Context<'_> {
    /// The path before the function's name.
    fn owner<'f>(&self, file: &File<'f>) -> &'f str {
        let name = self.path.segments.last().map_or(0, |last| span(last).start);
        file.source.text[span(self.path).start..name].trim_end().trim_end_matches("::")
    }

    /// Whether it goes anywhere but to its own `expect` and `checkpoint`.
    fn escapes(&self, file: &File) -> bool {
        let is_own = |one: &crate::bodies::Use| matches!(one.access, crate::bodies::Access::Method { .. });
        match self.variable {
            Some(variable) => !file.bodies.variables[variable].uses.iter().all(is_own),
            None => self.chain.calls().is_empty(),
        }
    }

    /// Whether this one is still alive when a later one of the same guard is made.
    fn covers(&self, later: &Self, file: &File) -> bool {
        let start = span(later.path).start;
        let is_dropped = |variable: &Variable| {
            let mut earlier = variable.uses.iter().filter(|one| one.span.start < start);
            earlier.any(|one| file.source.text[..one.span.start].ends_with("drop("))
        };
        self.mock == later.mock
            && self.owner(file) == later.owner(file)
            && (!file.survey.mocks[self.mock].is_module() || self.method.name == later.method.name)
            && self.chain.position.function == later.chain.position.function
            && self.chain.position.block.contains(&start)
            && self.variable.map_or(self.escapes(file), |variable| !is_dropped(&file.bodies.variables[variable]))
    }
}

fn guard(file: &File, context: &Context) -> String {
    let (mock, mut owner) = (&file.survey.mocks[context.mock], context.owner(file).replacen("::<", "<", 1));
    if mock.is_module() {
        if let (Some(real), Some(prefix)) = (mock.replaced_module(), owner.strip_suffix(&mock.name)) {
            owner = format!("{prefix}{real}");
        }
        return format!("{owner}::spy_{}()", context.method.name);
    }
    if mock.type_parameters > 0 && owner.ends_with(&mock.name) {
        owner += &format!("<{}>", vec!["_"; mock.type_parameters].join(", "));
    }
    format!("mocky::class::<{owner}>()")
}

fn merge(rewriter: &mut Rewriter, group: &[&Context]) {
    let (file, first) = (rewriter.file, group[0]);
    let name = if file.survey.mocks[first.mock].is_module() {
        format!("{}_spy", first.method.name)
    } else {
        format!("{}_class", first.owner(file).to_snake_case().replace("mock_", ""))
    };
    for (index, context) in group.iter().enumerate() {
        let (Some(variable), Slot::Statement(statement), false) =
            (context.variable, &context.chain.slot, context.escapes(file))
        else {
            let advice = format!(
                "bind it with `let` and do not move or drop it; or write one `{}` by hand",
                guard(file, context)
            );
            rewriter.problem(
                context.path,
                "this context must share a guard with another, so it cannot be moved on its own",
                advice,
            );
            continue;
        };
        if context.chain.position.block != first.chain.position.block {
            rewriter
                .note(context.path, "this context now shares an outer guard, so its stubs last until that one drops");
        }
        let variable = &file.bodies.variables[variable];
        variable.uses.iter().for_each(|one| rewriter.edits.replace(one.span.clone(), &name));
        if index > 0 {
            rewriter.edits.remove(statement.clone());
        } else if group.iter().filter_map(|one| one.variable).any(|one| !file.bodies.variables[one].uses.is_empty()) {
            rewriter.replace(&variable.name, &name);
        }
    }
}

/// Guards that come from different functions cannot be merged.
fn check_helpers(rewriter: &mut Rewriter, function: &crate::bodies::Function, own: &[&Context], helpers: &Helpers) {
    let code = &rewriter.file.source.text[function.span.clone()];
    let is_called = |name: &str| {
        let is_whole = |(at, _)| !code[..at].ends_with(|before: char| before.is_alphanumeric() || before == '_');
        name != "new" && name != function.name && code.match_indices(&format!("{name}(")).any(is_whole)
    };
    let mut held: BTreeSet<_> = own.iter().map(|context| context.mock).collect();
    for (helper, mock) in helpers.iter().filter(|(name, _)| is_called(name)) {
        if !held.insert(*mock) {
            let mock = &rewriter.file.survey.mocks[*mock].name;
            rewriter.problem_at(
                function.span.clone(),
                format!("`{helper}` gives a context of `{mock}` while this function holds another, and mocky needs one guard for both"),
                format!("make all the contexts of `{mock}` in one function"),
            );
        }
    }
}

/// Rewrites `__mock_MockX::__method::Context`, which a fixture may name.
pub fn rewrite_type(rewriter: &mut Rewriter, path: &Path, mock: &Mock) {
    let written = rewriter.file.written(path);
    match written.split_once("__mock_") {
        Some((prefix, _)) if !mock.is_module() => {
            let arguments = written.find('<').map_or("", |start| &written[start..]);
            rewriter.replace(path, format!("mocky::Class<{prefix}{}{arguments}>", mock.name));
        }
        _ => rewriter.problem(path, "a spy's guard has another type", "make the context in the test that uses it"),
    }
}
