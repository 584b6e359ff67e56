//! Following each target's tree of modules.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::TokenStream;

use super::selection::{Extent, Selection};
use super::signs::may_use_mocks;
use crate::project::{PackageId, REPLACED, crate_name};
use crate::report::{Finding, Location, progress};
use crate::source::depth::{self, MOST_BRACKETS, MOST_OPERATORS};
use crate::source::{self, FileId, Place, Source, Span, examples, outline};
use crate::survey::Survey;
use crate::survey::names::scopes::{self, Folders};
use crate::survey::names::{Namespace, ScopeId, Target};

/// Reads each target's tree of modules, and then the files that only `include!` or a macro may reach.
pub fn load(survey: &mut Survey) {
    let workspace = survey.workspace;
    let selection = Selection::new(workspace);
    let mut loader = Loader { survey, selection: &selection, roots: HashMap::new(), tried: HashSet::new() };
    for &id in &selection.packages {
        let package = &workspace.packages[id];
        for dependency in &package.dependencies {
            let is_replaced = REPLACED.contains(&dependency.name.as_str());
            let target = if is_replaced { Target::Mockall(String::new()) } else { Target::Foreign };
            loader.add_crate(id, crate_name(dependency), target);
        }
        for name in ["std", "core", "alloc"] {
            loader.add_crate(id, name.to_owned(), Target::Foreign);
        }
        for target in &package.targets {
            loader.file(target.src_path.as_ref(), id, None, true);
        }
    }
    for &id in &selection.packages {
        loader.link_libraries(id);
        selection.worth_finding(id).for_each(|path| _ = loader.file(path, id, None, true));
    }
    (0..loader.survey.sources.len()).for_each(|file| loader.examples(file));
}

struct Loader<'s, 'w> {
    survey: &'s mut Survey<'w>,
    selection: &'s Selection,
    /// The outermost scope of each file, by its canonical path.
    roots: HashMap<PathBuf, ScopeId>,
    tried: HashSet<PathBuf>,
}

impl Loader<'_, '_> {
    fn add_crate(&mut self, package: PackageId, name: String, target: Target) {
        self.survey.names.preludes.insert((package, Namespace::Type, name), target);
    }

    /// Lets a package name its own library, and those of the members that it depends on.
    fn link_libraries(&mut self, id: PackageId) {
        let packages = &self.survey.workspace.packages;
        for &other_id in &self.selection.packages {
            let other = &packages[other_id];
            let Some(library) = other.library() else { continue };
            let path = library.src_path.canonicalize().ok();
            let Some(&root) = path.and_then(|path| self.roots.get(&path)) else { continue };
            let uses = packages[id].dependencies.iter().filter(|used| used.name == other.name && used.path.is_some());
            let names = uses.map(|used| if used.rename.is_some() { crate_name(used) } else { library.name.clone() });
            for name in names.chain((other_id == id).then(|| library.name.clone())) {
                self.add_crate(id, name, Target::Module(root));
            }
        }
    }

    /// `owns_folder` is for a file whose modules lie beside it, as those of `lib.rs` and `mod.rs` do.
    fn file(&mut self, path: &Path, package: PackageId, parent: Option<ScopeId>, owns_folder: bool) -> Option<ScopeId> {
        let canonical = path.canonicalize().ok()?;
        if !self.tried.insert(canonical.clone()) {
            return self.roots.get(&canonical).copied();
        }
        progress::show(format_args!("Parsing: {} files", self.tried.len()));
        let source = read(path, package, self.selection.extent(&canonical))
            .map_err(|problem| self.survey.unreadable.push(problem))
            .ok()?;
        let beside = path.parent()?.to_owned();
        let modules = if owns_folder { beside.clone() } else { path.with_extension("") };
        let root = self.add(source, parent, Folders { modules, paths: beside });
        self.roots.insert(canonical, root);
        Some(root)
    }

    /// Adds a file and the files of its modules. Gives its outermost scope.
    fn add(&mut self, source: Source, parent: Option<ScopeId>, folders: Folders) -> ScopeId {
        let package = source.package;
        let (root, modules) = scopes::add(&mut self.survey.names, self.survey.sources.len(), &source, parent, folders);
        self.survey.sources.push(source);
        for module in modules {
            // Under `cfg_attr`, one module can have several files.
            let files = module.candidates.iter();
            let files = files.filter_map(|(path, owns)| self.file(path, package, Some(module.parent), *owns));
            let scopes: Vec<_> = files.collect();
            for &scope in scopes.iter().filter(|&&scope| self.survey.names.scopes[scope].parent == Some(module.parent))
            {
                self.survey.declarations.entry(self.survey.names.scopes[scope].file).or_insert(module.place);
            }
            if let (Some(&scope), Some(name)) = (scopes.first(), module.name) {
                self.survey.names.scopes[module.parent].items.insert((Namespace::Type, name), Target::Module(scope));
            }
        }
        root
    }

    /// Adds the examples in a file's doc comments that may use mocks.
    fn examples(&mut self, file: FileId) {
        for example in examples::find(&self.survey.sources[file].text) {
            let text = example.as_file();
            let host = &self.survey.sources[file];
            if !may_use_mocks(&text) {
                continue;
            }
            let path = host.path.clone();
            let package = host.package;
            let start = example.span.start;
            match parse(&text) {
                Ok((tokens, syntax)) => {
                    let source =
                        Source { path, package, text, tokens, syntax, is_excerpt: false, host: Some((file, example)) };
                    self.add(source, None, Folders::default());
                }
                Err(refusal) => self.survey.unreadable.push(Finding::problem(
                    self.survey.location(Place { file, offset: start }),
                    refusal.message.replace("this file", "this example"),
                    "fix its syntax, or mark it `ignore`",
                )),
            }
        }
    }
}

fn read(path: &Path, package: PackageId, extent: Extent) -> Result<Source, Finding> {
    let at = |line| Location { package, path: path.to_owned(), line };
    let text = fs::read_to_string(path).map_err(|error| {
        Finding::problem(at(1), format!("this file cannot be read: {error}"), "make it readable text in UTF-8")
    })?;
    let source = |text, (tokens, syntax), is_excerpt| Source {
        path: path.to_owned(),
        package,
        text,
        tokens,
        syntax,
        is_excerpt,
        host: None,
    };
    let is_stale = |spans: &[Span]| spans.iter().any(|span| text.get(span.clone()).is_none());
    let code = match &extent {
        Extent::Excerpt(spans) if !is_stale(spans) => {
            // Nothing in it is edited, so what is wrong with it need not stop a migration.
            let excerpt = outline::excerpt(&text, spans);
            return Ok(match parse(&excerpt) {
                Ok(parsed) => source(excerpt, parsed, true),
                Err(_) => source(String::new(), parse("").map_err(|refusal| refusal.at(at))?, true),
            });
        }
        Extent::Items(spans) if !is_stale(spans) => Cow::Owned(outline::blanked(&text, spans)),
        _ => Cow::Borrowed(text.as_str()),
    };
    // An outline can misjudge where an item ends.
    let parsed = parse(&code).or_else(|_| parse(&text)).map_err(|refusal| refusal.at(at))?;
    Ok(source(text, parsed, false))
}

/// Why code cannot be parsed.
struct Refusal {
    line: usize,
    message: String,
    advice: &'static str,
}

impl Refusal {
    fn at(self, location: impl Fn(usize) -> Location) -> Finding {
        Finding::problem(location(self.line), self.message, self.advice)
    }
}

fn parse(code: &str) -> Result<(TokenStream, syn::File), Refusal> {
    if let Some(offset) = depth::excess(code) {
        return Err(Refusal {
            line: code[..offset].matches('\n').count() + 1,
            message: format!(
                "this code is too deep to read: the limit is {MOST_BRACKETS} brackets, or {MOST_OPERATORS} operators in one expression"
            ),
            advice: "split it with `let`, or move it to a file that has no mocks",
        });
    }
    source::parse(code).map_err(|error| Refusal {
        line: error.span().start().line,
        message: format!("this file does not parse: {error}"),
        advice: "fix its syntax",
    })
}
