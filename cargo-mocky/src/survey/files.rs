//! Finding and parsing every file, and the scopes in it.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use syn::ext::IdentExt;
use syn::visit::{self, Visit};
use syn::{Block, Expr, Item, ItemExternCrate, ItemMod, ItemUse, Lit, Macro, Meta, Stmt, UseTree, Visibility};
use walkdir::WalkDir;

use super::Survey;
use super::names::{Brings, Import, Namespace, Scope, ScopeId, Target};
use crate::project::{PackageId, REPLACED, crate_name};
use crate::report::{Finding, Location};
use crate::source::attributes::{applied, is_absent_from_tests};
use crate::source::syntax::span;
use crate::source::{self, FileId, Place, Source, Span, examples, macros};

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
        let folder = if owns_folder { beside.clone() } else { path.with_extension("") };
        let root = self.add(source, parent, folder, beside);
        self.roots.insert(canonical, root);
        Some(root)
    }

    /// Adds the examples in a file's doc comments that may use mocks.
    fn examples(&mut self, file: FileId) {
        for example in examples::find(&self.survey.sources[file].text) {
            let (text, host) = (example.as_file(), &self.survey.sources[file]);
            if !may_use_mocks(&text) {
                continue;
            }
            let (path, package, start) = (host.path.clone(), host.package, example.span.start);
            match source::parse(&text) {
                Ok((tokens, syntax)) => {
                    let source = Source { path, package, text, tokens, syntax, host: Some((file, example)) };
                    self.add(source, None, PathBuf::new(), PathBuf::new());
                }
                Err(error) => self.survey.unreadable.push(Finding::problem(
                    self.survey.location(Place { file, offset: start }),
                    format!("this example does not parse: {error}"),
                    "fix its syntax, or mark it `ignore`",
                )),
            }
        }
    }

    fn add(&mut self, source: Source, parent: Option<ScopeId>, folder: PathBuf, beside: PathBuf) -> ScopeId {
        let (file, package, syntax, whole) =
            (self.survey.sources.len(), source.package, source.syntax.clone(), 0..source.text.len());
        self.survey.sources.push(source);
        let mut walk = Walk { loader: self, file, package, scope: 0, folder, beside };
        walk.scope = walk.add_scope(whole, parent, true);
        walk.visit_file(&syntax);
        walk.scope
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

/// Fills the scopes of one file, and loads the files of its modules.
struct Walk<'l, 's, 'w> {
    loader: &'l mut Loader<'s, 'w>,
    file: FileId,
    package: PackageId,
    scope: ScopeId,
    /// Where `mod name;` looks.
    folder: PathBuf,
    /// What `#[path]` is relative to.
    beside: PathBuf,
}

impl Walk<'_, '_, '_> {
    fn add_scope(&mut self, span: Span, parent: Option<ScopeId>, is_module: bool) -> ScopeId {
        let (file, package) = (self.file, self.package);
        let scope = Scope { file, span, package, parent, is_module, items: HashMap::new(), imports: Vec::new() };
        self.loader.survey.names.add(scope)
    }

    fn current(&mut self) -> &mut Scope {
        &mut self.loader.survey.names.scopes[self.scope]
    }

    fn define(&mut self, namespace: Namespace, name: &syn::Ident) {
        let (scope, name) = (self.scope, name.unraw().to_string());
        self.current().items.insert((namespace, name.clone()), Target::Item { scope, name });
    }

    fn import(&mut self, leaf: Span, path: Vec<String>, brings: Brings, visibility: &Visibility) {
        let place = Place { file: self.file, offset: leaf.start };
        let is_public = !matches!(visibility, Visibility::Inherited);
        self.current().imports.push(Import { place, path, brings, is_public, is_doubled: false });
    }

    fn module(&mut self, module: &ItemMod) -> Option<ScopeId> {
        let name = module.ident.unraw().to_string();
        let given = applied(&module.attrs).into_iter().filter_map(|attribute| match attribute.meta {
            Meta::NameValue(pair) if pair.path.is_ident("path") => match pair.value {
                Expr::Lit(syn::ExprLit { lit: Lit::Str(path), .. }) => Some(self.beside.join(path.value())),
                _ => None,
            },
            _ => None,
        });
        let given: Vec<_> = given.collect();
        let Some((braces, items)) = &module.content else {
            let usual =
                [(self.folder.join(format!("{name}.rs")), false), (self.folder.join(name).join("mod.rs"), true)];
            let candidates: Vec<_> = given.into_iter().map(|path| (path, true)).chain(usual).collect();
            let (package, parent) = (self.package, Some(self.scope));
            // Under `cfg_attr`, one module can have several files.
            let files = candidates.iter().filter_map(|(path, owns)| self.loader.file(path, package, parent, *owns));
            return files.reduce(|first, _| first);
        };
        let scope = self.add_scope(braces.span.join().byte_range(), Some(self.scope), true);
        let folder = given.into_iter().next().unwrap_or_else(|| self.folder.join(name));
        let (file, package) = (self.file, self.package);
        let mut inner = Walk { loader: self.loader, file, package, scope, beside: folder.clone(), folder };
        items.iter().for_each(|item| inner.visit_item(item));
        Some(scope)
    }
}

impl Visit<'_> for Walk<'_, '_, '_> {
    fn visit_item(&mut self, item: &Item) {
        match item {
            Item::Fn(own) => self.define(Namespace::Value, &own.sig.ident),
            Item::Struct(syn::ItemStruct { ident, .. })
            | Item::Enum(syn::ItemEnum { ident, .. })
            | Item::Trait(syn::ItemTrait { ident, .. })
            | Item::Type(syn::ItemType { ident, .. }) => self.define(Namespace::Type, ident),
            Item::Macro(syn::ItemMacro { ident: Some(ident), .. }) => self.define(Namespace::Macro, ident),
            _ => {}
        }
        visit::visit_item(self, item);
    }

    fn visit_item_mod(&mut self, module: &ItemMod) {
        if let Some(scope) = self.module(module).filter(|_| !is_absent_from_tests(&module.attrs)) {
            self.current().items.insert((Namespace::Type, module.ident.unraw().to_string()), Target::Module(scope));
        }
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        if !is_absent_from_tests(&item.attrs) {
            for Leaf { span, path, name } in leaves(&item.tree) {
                self.import(span, path, name.map_or(Brings::Everything(None), Brings::Name), &item.vis);
            }
        }
    }

    fn visit_item_extern_crate(&mut self, item: &ItemExternCrate) {
        let preludes = &mut self.loader.survey.names.preludes;
        let Some(target) = preludes.get(&(self.package, Namespace::Type, item.ident.to_string())).cloned() else {
            return;
        };
        let imports_macros = applied(&item.attrs).iter().any(|attribute| attribute.meta.path().is_ident("macro_use"));
        if imports_macros && matches!(target, Target::Mockall(_)) {
            for name in ["automock", "mock", "concretize", "double"] {
                preludes.insert((self.package, Namespace::Macro, name.to_owned()), Target::Mockall(name.to_owned()));
            }
        }
        let name = item.rename.as_ref().map_or(&item.ident, |(_, name)| name).to_string();
        preludes.insert((self.package, Namespace::Type, name.clone()), target.clone());
        self.current().items.insert((Namespace::Type, name), target);
    }

    fn visit_block(&mut self, block: &Block) {
        let outer = self.scope;
        if block.stmts.iter().any(|statement| matches!(statement, Stmt::Item(_) | Stmt::Macro(_))) {
            self.scope = self.add_scope(block.brace_token.span.join().byte_range(), Some(outer), false);
        }
        visit::visit_block(self, block);
        self.scope = outer;
    }

    fn visit_macro(&mut self, mac: &Macro) {
        macros::visit(self, mac);
    }
}

/// One name or glob that a `use` tree imports.
pub struct Leaf {
    /// Of the last name with its `as`, or of the `*`.
    pub span: Span,
    pub path: Vec<String>,
    /// What it is imported as. A glob has no name.
    pub name: Option<String>,
}

pub fn leaves(tree: &UseTree) -> Vec<Leaf> {
    fn collect(tree: &UseTree, mut path: Vec<String>, leaves: &mut Vec<Leaf>) {
        let (ident, rename) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.unraw().to_string());
                return collect(&step.tree, path, leaves);
            }
            UseTree::Group(group) => return group.items.iter().for_each(|tree| collect(tree, path.clone(), leaves)),
            UseTree::Glob(_) => return leaves.push(Leaf { span: span(tree), path, name: None }),
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(renamed) => (&renamed.ident, Some(renamed.rename.unraw().to_string())),
        };
        path.extend((ident != "self").then(|| ident.unraw().to_string()));
        leaves.push(Leaf { span: span(tree), name: rename.or_else(|| path.last().cloned()), path });
    }
    let mut leaves = Vec::new();
    collect(tree, Vec::new(), &mut leaves);
    leaves
}
