//! The tables of dependencies.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use cargo_metadata::DependencyKind;
use toml_edit::{DocumentMut, InlineTable, Item, Key, Table, TableLike, Value, value};

use super::features;
use crate::project::changes::Change;
use crate::project::{Package, PackageId, REPLACED};
use crate::source::BYTE_ORDER_MARK;
use crate::survey::Survey;

const DEPENDENCY_TABLES: [&str; 5] =
    ["dependencies", "dev-dependencies", "dev_dependencies", "build-dependencies", "build_dependencies"];

/// Where the migrated packages get mocky from.
pub enum Location {
    /// As with `cargo add`, a relative path is written relative to each manifest.
    Folder {
        path: PathBuf,
        is_relative: bool,
    },
    Git(String),
}

impl Location {
    pub fn new(folder: Option<&Path>, git: Option<&str>) -> Result<Self> {
        let Some(folder) = folder else {
            let url = git.unwrap_or_default();
            ensure!(
                url.contains("://"),
                "cargo cannot read `{url}`: give `--mocky-git` a URL such as `https://..` or `ssh://..`"
            );
            return Ok(Self::Git(url.to_owned()));
        };
        let is_mocky = |folder: &PathBuf| {
            Manifest::read(folder.join("Cargo.toml")).is_ok_and(|manifest| {
                manifest.document.get("package").and_then(|package| package.get("name")?.as_str()) == Some("mocky")
            })
        };
        let Some(path) = [folder.to_owned(), folder.join("mocky")].into_iter().find(is_mocky) else {
            bail!("{} is not the mocky package: give `--mocky-path` the `mocky` folder of a clone", folder.display());
        };
        Ok(Self::Folder { path: path.canonicalize()?, is_relative: folder.is_relative() })
    }

    /// The key and value that say so in a manifest in `folder`.
    fn entry(&self, folder: &Path) -> (&'static str, Value) {
        match self {
            Self::Git(url) => ("git", url.into()),
            Self::Folder { path, is_relative } => {
                let relative = is_relative.then(|| pathdiff::diff_paths(path, folder)).flatten();
                let written = relative.as_ref().unwrap_or(path).to_string_lossy();
                ("path", written.replace(std::path::MAIN_SEPARATOR, "/").into())
            }
        }
    }
}

/// The edits to the manifests of the `moving` packages, and to the workspace's. A `mixed` one also keeps mockall.
pub fn changes(
    survey: &Survey,
    moving: &BTreeSet<PackageId>,
    is_mixed: impl Fn(PackageId) -> bool,
    sources: &[Change],
    mocky: &Location,
) -> Result<Vec<Change>> {
    let workspace = survey.workspace;
    let mut root = Manifest::read(workspace.root.join("Cargo.toml"))?;
    let mut members = Vec::new();
    // The keys in `[workspace.dependencies]` that moving packages gave up, and that the others still use.
    let mut released = BTreeSet::new();
    let mut kept = BTreeSet::new();
    for (id, package) in workspace.packages.iter().enumerate() {
        let mut own = (package.folder != workspace.root).then(|| Manifest::read(package.manifest())).transpose()?;
        let manifest = own.as_mut().unwrap_or(&mut root);
        let edited = sources.iter().filter(|change| workspace.owner(&change.path) == Some(id));
        let writes = |code: &str| edited.clone().any(|change| change.after.contains(code));
        if !moving.contains(&id) || is_mixed(id) {
            kept.extend(manifest.inherited(package));
        }
        if moving.contains(&id) {
            released.extend(manifest.inherited(package));
            if writes("lazy_static::lazy_static") {
                manifest.add_beside_mockall(package, "lazy_static", "1");
            }
            manifest.replace_dependencies(package, writes("mocky"), is_mixed(id), mocky);
            for (key, name) in replaced_keys(package) {
                if is_mixed(id) {
                    features::extend(&mut manifest.document, key, name, package);
                } else {
                    features::replace(&mut manifest.document, key, name, id, survey);
                }
            }
        }
        members.extend(own);
    }
    root.replace_shared(&released, &kept, mocky);
    Ok(members.into_iter().chain([root]).filter_map(Manifest::into_change).collect())
}

/// The keys under which a package depends on mockall or mockall_double, each with that package's name.
fn replaced_keys(package: &Package) -> BTreeSet<(&str, &str)> {
    let replaced = package.dependencies.iter().filter(|dependency| REPLACED.contains(&dependency.name.as_str()));
    replaced.map(|dependency| (dependency.rename.as_deref().unwrap_or(&dependency.name), &*dependency.name)).collect()
}

struct Manifest {
    path: PathBuf,
    before: String,
    document: DocumentMut,
    is_edited: bool,
}

impl Manifest {
    fn read(path: PathBuf) -> Result<Self> {
        let failure = || format!("cannot read {}", path.display());
        let before = fs::read_to_string(&path).with_context(failure)?;
        let document = before.trim_start_matches(BYTE_ORDER_MARK).parse().with_context(failure)?;
        Ok(Self { path, before, document, is_edited: false })
    }

    fn location(&self, mocky: &Location) -> (&'static str, Value) {
        mocky.entry(self.path.parent().unwrap_or(&self.path))
    }

    fn dependency_tables(&mut self) -> Vec<&mut dyn TableLike> {
        let mut tables = Vec::new();
        for (key, item) in self.document.iter_mut() {
            if DEPENDENCY_TABLES.contains(&key.get()) {
                tables.extend(item.as_table_like_mut());
            } else if key == "target" {
                let targets = item.as_table_like_mut().into_iter().flat_map(TableLike::iter_mut);
                let inner = targets.filter_map(|(_, target)| target.as_table_like_mut()).flat_map(TableLike::iter_mut);
                let inner = inner.filter(|(key, _)| DEPENDENCY_TABLES.contains(&key.get()));
                tables.extend(inner.filter_map(|(_, table)| table.as_table_like_mut()));
            }
        }
        tables
    }

    /// The replaced dependencies that come from the workspace, each with whether it is mockall itself.
    fn inherited(&mut self, package: &Package) -> Vec<(String, bool)> {
        let tables = self.dependency_tables();
        let is_inherited = |key: &str| tables.iter().any(|table| table.get(key).is_some_and(inherits));
        let keys = replaced_keys(package).into_iter().filter(|(key, _)| is_inherited(key));
        keys.map(|(key, name)| (key.to_owned(), name == "mockall")).collect()
    }

    /// Adds a crate that the package only had through mockall.
    fn add_beside_mockall(&mut self, package: &Package, name: &str, version: &str) {
        if package.dependencies.iter().any(|own| own.name == name && own.kind != DependencyKind::Build) {
            return;
        }
        for table in self.dependency_tables() {
            if replaced_keys(package).iter().any(|&(key, replaced)| replaced == "mockall" && table.contains_key(key)) {
                table.entry(name).or_insert(value(version));
            }
        }
    }

    fn replace_dependencies(&mut self, package: &Package, names_mocky: bool, is_mixed: bool, mocky: &Location) {
        let location = self.location(mocky);
        let mut has_mocky = false;
        for table in self.dependency_tables() {
            for (key, name) in replaced_keys(package) {
                let Some(old) = table.get(key) else { continue };
                match (name == "mockall" && !table.contains_key("mocky"), is_mixed) {
                    (true, true) => _ = table.insert("mocky", value(entries(old, &location))),
                    (true, false) => replace_entry(table, key, &location),
                    (false, true) => {}
                    (false, false) => _ = table.remove(key),
                }
            }
            has_mocky |= table.contains_key("mocky");
        }
        let is_missing = names_mocky && !has_mocky;
        if is_missing {
            let table = self.document.entry("dev-dependencies").or_insert_with(toml_edit::table);
            table["mocky"] = value(InlineTable::from_iter([location]));
        }
        self.is_edited |= is_missing || package.uses_mockall();
    }

    /// Updates `[workspace.dependencies]`.
    fn replace_shared(
        &mut self,
        released: &BTreeSet<(String, bool)>,
        kept: &BTreeSet<(String, bool)>,
        mocky: &Location,
    ) {
        if released.is_empty() {
            return;
        }
        let location = self.location(mocky);
        let Some(table) = self.document["workspace"]["dependencies"].as_table_like_mut() else { return };
        for entry @ (key, is_mockall) in released {
            match (*is_mockall && !table.contains_key("mocky"), kept.contains(entry)) {
                (true, true) => _ = table.insert("mocky", value(InlineTable::from_iter([location.clone()]))),
                (true, false) => replace_entry(table, key, &location),
                (false, true) => {}
                (false, false) => _ = table.remove(key),
            }
        }
        self.is_edited = true;
    }

    /// `toml_edit` keeps all but the line endings and the byte-order mark.
    fn into_change(self) -> Option<Change> {
        let Self { path, before, document, is_edited } = self;
        let mut after = document.to_string();
        if before.contains("\r\n") {
            after = after.replace("\r\n", "\n").replace('\n', "\r\n");
        }
        if before.starts_with(BYTE_ORDER_MARK) {
            after.insert(0, BYTE_ORDER_MARK);
        }
        (is_edited && after != before).then_some(Change { path, before, after })
    }
}

fn inherits(dependency: &Item) -> bool {
    dependency.get("workspace").is_some()
}

/// Turns the dependency `key` into mocky, in its place and style, and with its comments.
fn replace_entry(table: &mut dyn TableLike, key: &str, location: &(&str, Value)) {
    let entries: Vec<_> =
        table.iter().filter_map(|(name, item)| Some((table.key(name)?.clone(), item.clone()))).collect();
    table.clear();
    for (mut name, mut item) in entries {
        if name == key {
            name = Key::new("mocky").with_leaf_decor(name.leaf_decor().clone());
            item = relocated(item, location);
        }
        table.entry_format(&name).or_insert(item);
    }
}

/// What mocky's entry says, where it stands for the dependency `old`.
fn entries(old: &Item, location: &(&str, Value)) -> InlineTable {
    let mut entries = InlineTable::new();
    if inherits(old) {
        entries.insert("workspace", true.into());
    } else {
        entries.insert(location.0, location.1.clone());
    }
    if old.get("optional").and_then(Item::as_bool) == Some(true) {
        entries.insert("optional", true.into());
    }
    entries
}

fn relocated(old: Item, location: &(&str, Value)) -> Item {
    let mut entries = entries(&old, location);
    match old {
        Item::Table(old) => Item::Table(like(&old, entries)),
        old => {
            *entries.decor_mut() = old.as_value().map(Value::decor).cloned().unwrap_or_default();
            value(entries)
        }
    }
}

/// A table with the header, position and comments of `old`.
fn like(old: &Table, entries: InlineTable) -> Table {
    let mut table = old.clone();
    table.clear();
    let mut others = old.iter().map(|(name, _)| name).filter(|name| !entries.contains_key(name));
    for (name, new) in &entries {
        let former = if old.contains_key(name) { Some(name) } else { others.next() };
        let mut key = Key::new(name);
        let mut new = new.clone();
        if let Some((former_key, former)) = former.and_then(|former| old.get_key_value(former)) {
            *key.leaf_decor_mut() = former_key.leaf_decor().clone();
            *new.decor_mut() = former.as_value().map(Value::decor).cloned().unwrap_or_default();
        }
        table.insert_formatted(&key, Item::Value(new));
    }
    table
}
