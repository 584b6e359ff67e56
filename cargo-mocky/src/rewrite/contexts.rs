//! Static contexts. A type's become a class guard, and a module's become spies.

use std::collections::BTreeSet;

use heck::ToSnakeCase;
use syn::{GenericArgument, Path, PathArguments};

use crate::bodies::{Access, Chain, Fate, File, Function, Slot, Use, VariableId};
use crate::editing::Rewriter;
use crate::editing::claims::Part;
use crate::report::Counted;
use crate::source::Span;
use crate::source::lexer::code_spans;
use crate::source::syntax::{as_call, names_in, span};
use crate::survey::mocks::Method;
use crate::survey::names::MockId;

const SIGNS_OF_THREADS: [&str; 5] =
    ["multi_thread", "thread::spawn", "thread::scope", "thread::Builder", "spawn_blocking"];

/// A call such as `MockX::method_context()`.
pub struct Context<'f> {
    chain: &'f Chain,
    path: &'f Path,
    pub mock: MockId,
    method: &'f Method,
    pub variable: Option<VariableId>,
}

/// What the workspace does with the contexts of its types.
#[derive(Default)]
pub struct Guards {
    /// The functions that give one to their callers.
    helpers: BTreeSet<(String, MockId)>,
    /// The mocks with several contexts that are moved apart, as into a fixture's fields. Their guard is in an `Rc`.
    pub shared: BTreeSet<MockId>,
}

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

impl Guards {
    pub fn new(files: &[File]) -> Self {
        let mut guards = Self::default();
        for file in files {
            let mut contexts = find(file);
            contexts.retain(|context| !file.survey.mocks[context.mock].is_module());
            for context in contexts.iter().filter(|context| context.escapes(file)) {
                let function = context.chain.position.function.map(|function| &file.bodies.functions[function]);
                let helper = function.filter(|own| own.test_attribute.is_none());
                guards.helpers.extend(helper.map(|helper| (helper.name.clone(), context.mock)));
            }
            let shared = groups(file, &contexts).into_iter().filter(|group| is_moved_apart(file, group));
            guards.shared.extend(shared.map(|group| group[0].mock));
        }
        guards
    }
}

/// A second guard would cover the first, so the contexts of one type that live together share a guard.
fn groups<'c, 'f>(file: &File, contexts: &'c [Context<'f>]) -> Vec<Vec<&'c Context<'f>>> {
    let mut groups: Vec<Vec<&Context>> = Vec::new();
    for context in contexts {
        match groups.iter_mut().find(|group| group[0].covers(context, file)) {
            Some(group) => group.push(context),
            None => groups.push(vec![context]),
        }
    }
    groups
}

/// Contexts can only be moved apart if each is for another method, and none is dropped early.
fn is_moved_apart(file: &File, group: &[&Context]) -> bool {
    let is_dropped = |context: &&Context| {
        context
            .variable
            .is_some_and(|own| file.bodies.variables[own].uses.iter().any(|one| dropping(file, one).is_some()))
    };
    let methods: BTreeSet<_> = group.iter().map(|context| &context.method.name).collect();
    group.len() > 1
        && methods.len() == group.len()
        && group.iter().any(|context| context.escapes(file))
        && !group.iter().any(is_dropped)
}

pub fn rewrite(rewriter: &mut Rewriter, guards: &Guards) {
    let file = rewriter.file;
    let mut contexts = find(file);
    contexts.retain(|context| rewriter.claim(span(context.path), [Part::Mock(context.mock)]));
    for context in &contexts {
        rewriter.count(Counted::Context);
        // The mock's type arguments go into the guard's type.
        context.path.segments.iter().rev().skip(1).for_each(|owner| rewriter.mark_translated(span(owner)));
    }
    for group in &groups(file, &contexts) {
        let is_shared = guards.shared.contains(&group[0].mock);
        let guard =
            if is_shared { format!("std::rc::Rc::new({})", guard(file, group[0])) } else { guard(file, group[0]) };
        if is_shared && is_moved_apart(file, group) {
            share(rewriter, group, &guard);
            continue;
        }
        rewriter.replace(group[0].chain.root(), guard);
        if group.len() > 1 {
            merge(rewriter, group);
        }
    }
    for (index, function) in file.bodies.functions.iter().enumerate() {
        let own = contexts.iter().filter(|context| context.chain.position.function == Some(index));
        let mocks: BTreeSet<_> = own.map(|context| context.mock).collect();
        if !mocks.is_empty() {
            isolate_if_threaded(rewriter, function);
        }
        check_helpers(rewriter, function, mocks, guards);
    }
}

/// mockall's static expectations hold on every thread, and a guard only does in an isolated test.
fn isolate_if_threaded(rewriter: &mut Rewriter, function: &Function) {
    let Some(test) = &function.test_attribute else { return };
    let source = rewriter.file.source;
    if SIGNS_OF_THREADS.iter().any(|sign| source.text[test.start..function.span.end].contains(sign)) {
        rewriter.edits.insert(test.start, format!("#[mocky::isolated]{}", source.new_line_like(test.start)));
    }
}

impl Context<'_> {
    /// The path before the function's name, as a type, with no comments.
    fn owner(&self, file: &File) -> String {
        let segments = self.path.segments.iter().take(self.path.segments.len() - 1).map(|segment| {
            let arguments = match &segment.arguments {
                PathArguments::AngleBracketed(list) => {
                    // A class is for one type, whatever its lifetimes, and must be `'static`.
                    let each =
                        |own| if let &GenericArgument::Lifetime(_) = own { "'static" } else { file.written(own) };
                    format!("<{}>", list.args.iter().map(each).collect::<Vec<_>>().join(", "))
                }
                _ => String::new(),
            };
            format!("{}{arguments}", file.written(&segment.ident))
        });
        let root = self.path.leading_colon.map(|_| String::new());
        root.into_iter().chain(segments).collect::<Vec<_>>().join("::")
    }

    fn class_name(&self, file: &File) -> String {
        format!("{}_class", self.owner(file).to_snake_case().replace("mock_", ""))
    }

    /// Whether it goes anywhere but to its own `expect` and `checkpoint`, or to `drop`.
    fn escapes(&self, file: &File) -> bool {
        let stays = |one: &Use| matches!(one.access, Access::Method { .. }) || dropping(file, one).is_some();
        match self.variable {
            Some(variable) => !file.bodies.variables[variable].uses.iter().all(stays),
            None => self.chain.calls().is_empty(),
        }
    }

    /// Whether this one may still be alive when a later one for the same guard is made.
    fn covers(&self, later: &Self, file: &File) -> bool {
        self.mock == later.mock
            && self.owner(file) == later.owner(file)
            && (!file.survey.mocks[self.mock].is_module() || self.method.name == later.method.name)
            && self.chain.position.function == later.chain.position.function
            && self.chain.position.block.contains(&span(later.path).start)
            && self.chain.calls().is_empty()
    }
}

/// The `drop(context);` that a use is in, without its semicolon.
fn dropping(file: &File, one: &Use) -> Option<Span> {
    let text = &file.source.text;
    let after = &text[one.span.end..];
    let mut closing = code_spans(after);
    let parenthesis = closing.next().filter(|span| &after[span.clone()] == ")")?;
    closing.next().filter(|span| &after[span.clone()] == ";")?;
    // Looking back reads the file from its start, so it comes last.
    let before: Vec<_> = code_spans(&text[..one.span.start]).collect();
    let words: Vec<_> = before.iter().map(|span| &text[span.clone()]).collect();
    let call = ["std", ":", ":", "mem", ":", ":", "drop", "("];
    let rest = [0, 3, 6].iter().find_map(|&omitted| words.strip_suffix(&call[omitted..]))?;
    let is_statement = matches!(rest.last(), Some(&(";" | "{" | "}" | "]")));
    is_statement.then(|| before[rest.len()].start..one.span.end + parenthesis.end)
}

fn guard(file: &File, context: &Context) -> String {
    let mock = &file.survey.mocks[context.mock];
    let mut owner = context.owner(file);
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

/// Makes the guard before the first context, and each context a handle of it.
fn share(rewriter: &mut Rewriter, group: &[&Context], guard: &str) {
    let name = group[0].class_name(rewriter.file);
    let Some(statement) = group[0].chain.position.statements.last() else {
        return rewriter.problem(
            group[0].path,
            "this context must share a guard with another",
            "make it in a function",
        );
    };
    let new_line = rewriter.file.source.new_line_like(statement.start);
    rewriter.edits.insert(statement.start, format!("let {name} = {guard};{new_line}"));
    for context in group {
        rewriter.replace(context.chain.root(), format!("{name}.clone()"));
    }
}

/// Keeps the first context's guard under a new name. Where another would have dropped, it gets a checkpoint instead.
fn merge(rewriter: &mut Rewriter, group: &[&Context]) {
    let file = rewriter.file;
    let first = group[0];
    let is_spy = file.survey.mocks[first.mock].is_module();
    let name = if is_spy { format!("{}_spy", first.method.name) } else { first.class_name(file) };
    for context in group {
        let variable = context.variable.filter(|_| !context.escapes(file));
        let (Some(variable), Slot::Statement(statement)) = (variable, &context.chain.slot) else {
            let message = "this context must share a guard with another, so it cannot be moved on its own";
            rewriter.problem(context.path, message, "bind it with `let`, and keep it in this function");
            continue;
        };
        if !file.attributes(statement).is_empty() {
            let message = "this context must share a guard with another, so it cannot have an attribute of its own";
            rewriter.problem(context.path, message, "put the attribute on the whole test");
            continue;
        }
        let recorder = if is_spy { name.clone() } else { format!("{name}.{}", context.method.field) };
        let new_line = file.source.new_line_like(statement.start);
        let checkpoint = format!("{recorder}.verify();{new_line}{recorder}.reset()");
        let variable = &file.bodies.variables[variable];
        for one in &variable.uses {
            match dropping(file, one) {
                Some(call) => rewriter.edits.replace(call, &checkpoint),
                None => rewriter.edits.replace(one.span.clone(), &name),
            }
        }
        if std::ptr::eq(*context, first) {
            rewriter.replace(&variable.name, &name);
        } else {
            rewriter.edits.remove(statement.clone());
        }
        let block = &context.chain.position.block;
        if *block != first.chain.position.block {
            let code = &file.source.text[..block.end - 1];
            let code = &code[..code_spans(code).last().map_or(0, |last| last.end)];
            if !code.ends_with([';', '}']) {
                let message = "this context must share a guard with an outer one, and be checked where its block ends";
                rewriter.problem(context.path, message, "end the block with a statement");
            }
            rewriter.edits.insert(code.len(), format!("{new_line}{checkpoint};"));
        }
    }
}

/// Guards that come from different functions cannot be merged.
fn check_helpers(rewriter: &mut Rewriter, function: &Function, mut held: BTreeSet<MockId>, guards: &Guards) {
    let file = rewriter.file;
    let code = &file.source.text[function.span.clone()];
    let is_called = |name: &str| name != "new" && name != function.name && names_in(code).any(|word| word == name);
    for (helper, mock) in guards.helpers.iter().filter(|(name, _)| is_called(name)) {
        if !held.insert(*mock) && rewriter.claim(function.span.start..function.span.start + 1, [Part::Mock(*mock)]) {
            let mock = &file.survey.mocks[*mock].name;
            let message = format!("`{helper}` gives a context of `{mock}` while this function holds another");
            let advice = format!("make all the contexts of `{mock}` in one function, since they must share a guard");
            rewriter.problem_at(function.span.clone(), message, advice);
        }
    }
}
