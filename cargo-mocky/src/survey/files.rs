//! Finding and parsing every file.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::Survey;
use super::names::scopes::{self, Folders};
use super::names::{Namespace, ScopeId, Target};
use crate::project::{PackageId, REPLACED, crate_name};
use crate::report::{Finding, Location};
use crate::source::{self, FileId, Place, Source, examples};

/// Reads each target's tree of modules, and then the files that only `include!` or a macro may reach.
pub fn load(survey: &mut Survey) {
    let workspace = survey.workspace;
    let mut loader = Loader { survey, roots: HashMap::new(), tried: HashSet::new() };
    for (id, package) in workspace.packages.iter().enumerate() {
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
    for id in 0..workspace.packages.len() {
        loader.link_libraries(id);
        loader.strays(id);
    }
    (0..loader.survey.sources.len()).for_each(|file| loader.examples(file));
}

struct Loader<'s, 'w> {
    survey: &'s mut Survey<'w>,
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
        for (other_id, other) in packages.iter().enumerate() {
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

    fn strays(&mut self, id: PackageId) {
        let workspace = self.survey.workspace;
        let is_own = |entry: &walkdir::DirEntry| {
            let is_hidden = entry.file_name().to_string_lossy().starts_with('.');
            let is_apart = ["Cargo.toml", "CACHEDIR.TAG"].iter().any(|marker| entry.path().join(marker).exists());
            entry.depth() == 0 || !(is_hidden || is_apart || entry.path() == workspace.target_directory)
        };
        for entry in WalkDir::new(&workspace.packages[id].folder).sort_by_file_name().into_iter().filter_entry(is_own) {
            let Some(path) = entry.ok().map(walkdir::DirEntry::into_path) else { continue };
            // The rest may be templates or test data, which need not parse.
            if path.extension().is_some_and(|extension| extension == "rs")
                && fs::read_to_string(&path).is_ok_and(|text| may_use_mocks(&text))
            {
                self.file(&path, id, None, true);
            }
        }
    }

    /// `owns_folder` is for a file whose modules lie beside it, as those of `lib.rs` and `mod.rs` do.
    fn file(&mut self, path: &Path, package: PackageId, parent: Option<ScopeId>, owns_folder: bool) -> Option<ScopeId> {
        let canonical = path.canonicalize().ok()?;
        if !self.tried.insert(canonical.clone()) {
            return self.roots.get(&canonical).copied();
        }
        let source = read(path, package).map_err(|problem| self.survey.unreadable.push(problem)).ok()?;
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
            match source::parse(&text) {
                Ok((tokens, syntax)) => {
                    let source = Source { path, package, text, tokens, syntax, host: Some((file, example)) };
                    self.add(source, None, Folders::default());
                }
                Err(error) => self.survey.unreadable.push(Finding::problem(
                    self.survey.location(Place { file, offset: start }),
                    format!("this example does not parse: {error}"),
                    "fix its syntax, or mark it `ignore`",
                )),
            }
        }
    }
}

fn may_use_mocks(text: &str) -> bool {
    ["mockall", "mock!", ".expect_", ".expect()"].iter().any(|sign| text.contains(sign))
}

fn read(path: &Path, package: PackageId) -> Result<Source, Finding> {
    let at = |line| Location { package, path: path.to_owned(), line };
    let text = fs::read_to_string(path).map_err(|error| {
        Finding::problem(at(1), format!("this file cannot be read: {error}"), "make it readable text in UTF-8")
    })?;
    let (tokens, syntax) = source::parse(&text).map_err(|error| {
        let line = error.span().start().line;
        Finding::problem(at(line), format!("this file does not parse: {error}"), "fix its syntax")
    })?;
    Ok(Source { path: path.to_owned(), package, text, tokens, syntax, host: None })
}
