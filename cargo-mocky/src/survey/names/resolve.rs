//! Following a path through scopes and imports.

use std::collections::{HashMap, HashSet};

use super::{Namespace, ScopeId, Target, mock_name, mockall_member};
use crate::project::PackageId;
use crate::source::{FileId, Place, Span};

pub struct Resolved {
    pub target: Target,
    /// The nearest import that names something of mockall's, if the path came through one.
    pub via: Option<Place>,
}

/// A module, or a block with items in it.
pub struct Scope {
    pub file: FileId,
    pub span: Span,
    pub package: PackageId,
    pub parent: Option<ScopeId>,
    pub is_module: bool,
    pub items: HashMap<(Namespace, String), Target>,
    pub imports: Vec<Import>,
}

/// One leaf of a `use` tree, or an `extern crate`.
pub struct Import {
    pub place: Place,
    pub path: Vec<String>,
    pub brings: Brings,
    pub is_public: bool,
    /// Under `#[double]`, which imports the mock in place of the real item.
    pub is_doubled: bool,
}

pub enum Brings {
    Name(String),
    /// A glob, with what its path means once that is known.
    Everything(Option<Target>),
}

#[derive(Default)]
pub struct Names {
    pub scopes: Vec<Scope>,
    /// The scopes of each file, outermost first.
    by_file: HashMap<FileId, Vec<ScopeId>>,
    /// What a package can name from anywhere: its dependencies, and the macros of `#[macro_use] extern crate`.
    pub preludes: HashMap<(PackageId, Namespace, String), Target>,
}

/// The lookups in progress, so that a circle of imports ends.
type Trail = HashSet<(ScopeId, Namespace, String)>;

impl Names {
    pub fn add(&mut self, scope: Scope) -> ScopeId {
        self.by_file.entry(scope.file).or_default().push(self.scopes.len());
        self.scopes.push(scope);
        self.scopes.len() - 1
    }

    pub fn scope_at(&self, place: Place) -> ScopeId {
        let scopes = &self.by_file[&place.file];
        *scopes.iter().rfind(|&&scope| self.scopes[scope].span.contains(&place.offset)).unwrap_or(&scopes[0])
    }

    /// A scope and those around it, up to the crate's root.
    pub fn ancestors(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&scope| self.scopes[scope].parent)
    }

    pub fn module_of(&self, scope: ScopeId) -> ScopeId {
        self.ancestors(scope).find(|&scope| self.scopes[scope].is_module).unwrap_or(scope)
    }

    /// Finds what each glob imports from. One glob may bring in the path of another, so this repeats while it learns.
    pub fn resolve_globs(&mut self) {
        loop {
            let mut found = Vec::new();
            for (id, scope) in self.scopes.iter().enumerate() {
                for (index, import) in scope.imports.iter().enumerate() {
                    if matches!(import.brings, Brings::Everything(None)) {
                        let source = self.path(id, &import.path, Namespace::Type, &mut Trail::new());
                        found.extend(source.map(|source| (id, index, source.target)));
                    }
                }
            }
            if found.is_empty() {
                return;
            }
            for (scope, index, target) in found {
                self.scopes[scope].imports[index].brings = Brings::Everything(Some(target));
            }
        }
    }

    pub fn resolve(&self, place: Place, path: &[String], namespace: Namespace) -> Option<Resolved> {
        self.path(self.scope_at(place), path, namespace, &mut Trail::new())
    }

    pub fn target(&self, place: Place, path: &[String], namespace: Namespace) -> Option<Target> {
        self.resolve(place, path, namespace).map(|resolved| resolved.target)
    }

    /// The last name in the path of the import that brings a name to a place, as it was before any `as`.
    pub fn imported_as(&self, place: Place, name: &str) -> Option<&str> {
        let mut imports = self.ancestors(self.scope_at(place)).flat_map(|scope| &self.scopes[scope].imports);
        let import = imports.find(|import| matches!(&import.brings, Brings::Name(own) if own == name))?;
        import.path.last().map(String::as_str)
    }

    fn path(&self, scope: ScopeId, path: &[String], namespace: Namespace, trail: &mut Trail) -> Option<Resolved> {
        let (name, prefix) = path.split_last()?;
        if prefix.is_empty() {
            return self.lexical(scope, name, namespace, trail);
        }
        let Resolved { target, via } = self.path(scope, prefix, Namespace::Type, trail)?;
        let member = match target {
            Target::Module(module) if name == "super" => self.lexical(module, name, namespace, trail)?,
            Target::Module(module) => self.member(module, scope, name, namespace, trail)?,
            Target::Mockall(module) => mockall_member(&module, name, namespace)?.into(),
            Target::Foreign => Target::Foreign.into(),
            Target::Mock(_) | Target::Item { .. } => return None,
        };
        Some(Resolved { via: via.or(member.via), ..member })
    }

    /// What the first name of a path means.
    fn lexical(&self, scope: ScopeId, name: &str, namespace: Namespace, trail: &mut Trail) -> Option<Resolved> {
        let module = self.module_of(scope);
        match name {
            "crate" => return Some(Target::Module(self.ancestors(scope).last()?).into()),
            "self" => return Some(Target::Module(module).into()),
            "super" => return Some(Target::Module(self.module_of(self.scopes[module].parent?)).into()),
            _ => {}
        }
        let blocks = self.ancestors(scope).take_while(|&outer| outer != module);
        blocks.chain([module]).find_map(|outer| self.member(outer, scope, name, namespace, trail)).or_else(|| {
            self.preludes.get(&(self.scopes[scope].package, namespace, name.to_owned())).cloned().map(Resolved::from)
        })
    }

    /// What `scope` has under a name, of what `viewer` may see.
    fn member(
        &self,
        scope: ScopeId,
        viewer: ScopeId,
        name: &str,
        namespace: Namespace,
        trail: &mut Trail,
    ) -> Option<Resolved> {
        if let Some(target) = self.scopes[scope].items.get(&(namespace, name.to_owned())) {
            return Some(target.clone().into());
        }
        let lookup = (scope, namespace, name.to_owned());
        if !trail.insert(lookup.clone()) {
            return None;
        }
        let is_inside = self.ancestors(viewer).any(|outer| outer == scope);
        let visible = || self.scopes[scope].imports.iter().filter(|import| import.is_public || is_inside);
        let named = visible().filter(|import| matches!(&import.brings, Brings::Name(own) if own == name));
        let globs = visible().filter(|import| matches!(import.brings, Brings::Everything(_)));
        let found = named.chain(globs).find_map(|import| self.imported(scope, import, name, namespace, trail));
        // A miss stays on the trail, so that a web of globs is searched once.
        if found.is_some() {
            trail.remove(&lookup);
        }
        found
    }

    fn imported(
        &self,
        scope: ScopeId,
        import: &Import,
        name: &str,
        namespace: Namespace,
        trail: &mut Trail,
    ) -> Option<Resolved> {
        let target = match &import.brings {
            Brings::Name(_) => {
                let mut path = import.path.clone();
                if let Some(last) = path.last_mut().filter(|_| import.is_doubled) {
                    *last = mock_name(last);
                }
                self.path(scope, &path, namespace, trail)?.target
            }
            Brings::Everything(Some(Target::Mockall(module))) => mockall_member(module, name, namespace)?,
            Brings::Everything(Some(Target::Module(module))) => {
                return self.member(*module, scope, name, namespace, trail);
            }
            Brings::Everything(_) => return None,
        };
        Some(Resolved { via: matches!(target, Target::Mockall(_)).then_some(import.place), target })
    }
}

impl From<Target> for Resolved {
    fn from(target: Target) -> Self {
        Self { target, via: None }
    }
}
