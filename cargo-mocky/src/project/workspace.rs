//! The packages, as cargo describes them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use cargo_metadata::{Dependency, DependencyKind, MetadataCommand, Target, TargetKind};

/// An index into [`Workspace::packages`].
pub type PackageId = usize;

/// The packages that mocky replaces.
pub const REPLACED: [&str; 2] = ["mockall", "mockall_double"];

pub struct Workspace {
    pub root: PathBuf,
    pub target_directory: PathBuf,
    pub packages: Vec<Package>,
    /// The folder that the command was pointed at.
    current: PathBuf,
}

pub struct Package {
    /// What cargo calls it, which no other package shares.
    pub id: String,
    pub edition: &'static str,
    pub name: String,
    pub folder: PathBuf,
    pub targets: Vec<Target>,
    pub dependencies: Vec<Dependency>,
    /// What its features enable.
    pub enabled: Vec<String>,
}

impl Workspace {
    pub fn load(manifest: Option<&Path>) -> Result<Self> {
        let mut command = MetadataCommand::new();
        let mut current = std::env::current_dir()?;
        if let Some(manifest) = manifest {
            current = manifest.canonicalize().with_context(|| format!("cannot read {}", manifest.display()))?;
            command.manifest_path(&current);
            current.pop();
        }
        let metadata = command.no_deps().exec()?;
        let packages = metadata.packages.into_iter().map(|package| Package {
            id: package.id.repr,
            edition: package.edition.as_str(),
            name: package.name.to_string(),
            folder: package.manifest_path.parent().map(PathBuf::from).unwrap_or_default(),
            targets: package.targets,
            dependencies: package.dependencies,
            enabled: package.features.into_values().flatten().collect(),
        });
        Ok(Self {
            root: metadata.workspace_root.into(),
            target_directory: metadata.target_directory.into(),
            packages: packages.collect(),
            current,
        })
    }

    /// The named packages. With no names, the member that the command was pointed at, or else all.
    pub fn select(&self, names: &[String]) -> Result<Vec<PackageId>> {
        if names.is_empty() {
            let member = self.owner(&self.current).filter(|&member| self.packages[member].folder != self.root);
            return Ok(member.map_or_else(|| (0..self.packages.len()).collect(), |member| vec![member]));
        }
        let find = |name: &String| {
            self.packages.iter().position(|package| package.name == *name).with_context(|| {
                let known: Vec<_> = self.packages.iter().map(|package| package.name.as_str()).collect();
                format!("the workspace has no package `{name}`: choose from {}", known.join(", "))
            })
        };
        names.iter().map(find).collect()
    }

    /// The packages that depend on mockall, or on a member that may give them its mocks.
    pub fn users_of_mockall(&self) -> BTreeSet<PackageId> {
        let with =
            |is_wanted: fn(&Package) -> bool| (0..self.packages.len()).filter(move |&id| is_wanted(&self.packages[id]));
        let edges = self.dependency_edges();
        let dependents = reachable(
            with(Package::ships_mockall).collect(),
            &edges.iter().map(|&(user, used)| (used, user)).collect::<Vec<_>>(),
        );
        with(Package::uses_mockall).chain(dependents).collect()
    }

    /// Some packages, and the members that they depend on at any depth.
    pub fn with_dependencies(&self, packages: &BTreeSet<PackageId>) -> BTreeSet<PackageId> {
        reachable(packages.clone(), &self.dependency_edges())
    }

    /// Each member, with each other that it depends on.
    fn dependency_edges(&self) -> Vec<(PackageId, PackageId)> {
        let member = |dependency: &Dependency| self.packages.iter().position(|other| other.name == dependency.name);
        let packages = self.packages.iter().enumerate();
        packages
            .flat_map(|(id, package)| package.dependencies.iter().filter_map(member).map(move |used| (id, used)))
            .collect()
    }

    /// The package in whose folder a path lies.
    pub fn owner(&self, path: &Path) -> Option<PackageId> {
        let around = self.packages.iter().enumerate().filter(|(_, package)| path.starts_with(&package.folder));
        around.max_by_key(|(_, package)| package.folder.as_os_str().len()).map(|(id, _)| id)
    }
}

impl Package {
    pub fn manifest(&self) -> PathBuf {
        self.folder.join("Cargo.toml")
    }

    pub fn library(&self) -> Option<&Target> {
        self.targets.iter().find(|target| target.is_lib() || target.is_kind(TargetKind::RLib))
    }

    pub fn uses_mockall(&self) -> bool {
        self.dependencies.iter().any(|dependency| REPLACED.contains(&dependency.name.as_str()))
    }

    /// Whether mockall can be part of a build that is not a test.
    pub fn ships_mockall(&self) -> bool {
        self.mockall().any(|dependency| dependency.kind != DependencyKind::Development)
    }

    pub fn has_optional_mockall(&self) -> bool {
        self.mockall().any(|dependency| dependency.optional)
    }

    /// Under mockall's `nightly` feature, an expectation with no answer gives the default.
    pub fn answers_with_defaults(&self) -> bool {
        self.mockall().any(|dependency| dependency.features.iter().any(|feature| feature == "nightly"))
    }

    /// Whether it asks for mockall 0.`minor` or a later one.
    pub fn has_mockall_since(&self, minor: u64) -> bool {
        let mut versions = self.mockall().flat_map(|dependency| &dependency.req.comparators);
        versions.all(|version| version.major > 0 || version.minor.is_none_or(|own| own >= minor))
    }

    fn mockall(&self) -> impl Iterator<Item = &Dependency> {
        self.dependencies.iter().filter(|dependency| dependency.name == "mockall")
    }
}

/// What code calls a dependency.
pub fn crate_name(dependency: &Dependency) -> String {
    dependency.rename.as_ref().unwrap_or(&dependency.name).replace('-', "_")
}

fn reachable(mut found: BTreeSet<PackageId>, edges: &[(PackageId, PackageId)]) -> BTreeSet<PackageId> {
    let mut pending = Vec::from_iter(found.clone());
    while let Some(package) = pending.pop() {
        pending.extend(
            edges.iter().filter(|(from, _)| *from == package).map(|(_, to)| *to).filter(|to| found.insert(*to)),
        );
    }
    found
}
