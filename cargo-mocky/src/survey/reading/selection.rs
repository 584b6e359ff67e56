//! Choosing what to parse, since a syntax tree takes a hundred times the memory of its text.
//!
//! That is the code about mocks, the tree of modules with its imports, and the functions and types that such code names.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::signs::{self, Sign, Signs};
use crate::project::{PackageId, Workspace};
use crate::report::progress;
use crate::source::Span;
use crate::source::outline::Kind;

/// A file about mocks is parsed whole up to this many bytes. Few that are larger are written by hand.
const WHOLE: usize = 200_000;

/// What the new code may import, or the old may have, so that a namesake must be known.
const IMPORTED: &str = "mocky mock matchers Matcher Times any all_of any_of not is within contains starts_with ends_with \
    always never function eq ne lt le ge gt in_iter in_hash";

pub struct Selection {
    /// The packages that may have code about mocks, and those that they depend on.
    pub packages: BTreeSet<PackageId>,
    /// By canonical path.
    files: BTreeMap<PathBuf, Index>,
    /// The names in code about mocks, and in the types that those lead to.
    wanted: HashSet<Name>,
}

/// What to parse of a file.
pub enum Extent {
    Whole,
    /// Some items of a file that may be edited.
    Items(Vec<Span>),
    /// Some items of a file that has nothing to migrate.
    Excerpt(Vec<Span>),
}

/// A hash, which is all that is kept of the names in a large workspace.
type Name = u64;

struct Index {
    path: PathBuf,
    package: PackageId,
    is_whole: bool,
    is_editable: bool,
    is_worth_finding: bool,
    items: Vec<Entry>,
}

struct Entry {
    span: Span,
    name: Name,
    kind: Kind,
    has_sign: bool,
}

impl Selection {
    pub fn new(workspace: &Workspace) -> Self {
        let users = workspace.users_of_mockall();
        let packages = workspace.with_dependencies(&users);
        let paths: Vec<_> =
            packages.iter().flat_map(|&id| rust_files(workspace, id).map(move |path| (id, path))).collect();
        let texts = |stage: &'static str| {
            let total = paths.len();
            paths.iter().enumerate().filter_map(move |(done, (package, path))| {
                progress::show(format_args!("{stage}: {done} of {total} files"));
                // One that cannot be read is reported if a module turns out to be in it.
                Some((*package, path, fs::read_to_string(path).ok()?))
            })
        };
        let mut signs = Signs::new(&workspace.packages);
        texts("Looking for mocks")
            .filter(|(package, ..)| users.contains(package))
            .for_each(|(.., text)| signs.learn(&text));

        let mut selection =
            Self { packages, files: BTreeMap::new(), wanted: IMPORTED.split_whitespace().map(name).collect() };
        for (package, path, text) in texts("Looking for their tests") {
            selection.add(package, path, &text, users.contains(&package).then_some(&signs));
        }
        selection.follow_types();
        selection
    }

    /// The files of a package that may use mocks, whether or not a module is in them.
    pub fn worth_finding(&self, package: PackageId) -> impl Iterator<Item = &Path> {
        let files = self.files.values().filter(move |file| file.package == package && file.is_worth_finding);
        files.map(|file| file.path.as_path())
    }

    pub fn extent(&self, canonical: &Path) -> Extent {
        let Some(file) = self.files.get(canonical).filter(|file| !file.is_whole) else { return Extent::Whole };
        let is_wanted = |item: &Entry| {
            item.has_sign || item.kind == Kind::Frame || item.kind != Kind::Other && self.wanted.contains(&item.name)
        };
        let is_import = |item: &Entry| matches!(item.kind, Kind::Import | Kind::Export);
        let has_code = file.items.iter().any(|item| !is_import(item) && is_wanted(item));
        let kept = file.items.iter().filter(|item| match item.kind {
            Kind::Export => true,
            Kind::Import => has_code || file.is_editable,
            _ => is_wanted(item),
        });
        let spans = kept.map(|item| item.span.clone()).collect();
        if file.is_editable { Extent::Items(spans) } else { Extent::Excerpt(spans) }
    }

    /// There are no `signs` to look for in a package that cannot reach a mock.
    fn add(&mut self, package: PackageId, path: &Path, text: &str, signs: Option<&Signs>) {
        let mut strongest = Sign::None;
        let mut items = Vec::new();
        for item in signs::items(text) {
            let code = &text[item.span.clone()];
            let sign = signs.map_or(Sign::None, |signs| signs.of(code));
            strongest = strongest.max(sign);
            if sign == Sign::Sure {
                self.wanted.extend(signs::words(code).map(name));
            }
            if sign != Sign::None || item.kind != Kind::Other {
                items.push(Entry {
                    span: item.span,
                    name: name(&text[item.name]),
                    kind: item.kind,
                    has_sign: sign != Sign::None,
                });
            }
        }
        items.shrink_to_fit();
        let is_worth_finding = signs.is_some() && signs::may_use_mocks(text);
        let index = Index {
            path: path.to_owned(),
            package,
            is_whole: strongest == Sign::Sure && text.len() <= WHOLE,
            // An example in a comment, or a build script's string, may be all that a file has.
            is_editable: strongest != Sign::None
                || is_worth_finding
                || signs.is_some_and(|signs| signs.is_declaring(text)),
            is_worth_finding,
            items,
        };
        self.files.extend(path.canonicalize().map(|canonical| (canonical, index)));
    }

    /// Adds the types in the fields of the wanted types, at any depth.
    fn follow_types(&mut self) {
        let mut fresh = self.wanted.clone();
        while !fresh.is_empty() {
            let mut found = HashSet::new();
            for file in self.files.values() {
                let mut types =
                    file.items.iter().filter(|item| item.kind == Kind::Type && fresh.contains(&item.name)).peekable();
                let Some(text) = types.peek().and_then(|_| fs::read_to_string(&file.path).ok()) else { continue };
                let words = types.filter_map(|item| text.get(item.span.clone())).flat_map(signs::words);
                found.extend(words.filter(|word| word.starts_with(char::is_uppercase)).map(name));
            }
            found.retain(|name| self.wanted.insert(*name));
            fresh = found;
        }
    }
}

fn name(word: &str) -> Name {
    let mut hasher = DefaultHasher::new();
    word.hash(&mut hasher);
    hasher.finish()
}

/// Those in a package's folder, without hidden folders, builds and other packages.
fn rust_files(workspace: &Workspace, package: PackageId) -> impl Iterator<Item = PathBuf> {
    let is_own = |entry: &walkdir::DirEntry| {
        let is_hidden = entry.file_name().to_string_lossy().starts_with('.');
        let is_apart = ["Cargo.toml", "CACHEDIR.TAG"].iter().any(|marker| entry.path().join(marker).exists());
        entry.depth() == 0 || !(is_hidden || is_apart || entry.path() == workspace.target_directory)
    };
    let entries =
        WalkDir::new(&workspace.packages[package].folder).sort_by_file_name().into_iter().filter_entry(is_own);
    let paths = entries.filter_map(|entry| Some(entry.ok()?.into_path()));
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "rs"))
}
