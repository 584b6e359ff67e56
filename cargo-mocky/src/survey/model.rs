//! The survey, and the questions that later layers ask it.

use std::collections::HashMap;

use syn::{Attribute, Macro, Path};

use super::items::Items;
use super::mocks::Mock;
use super::names::{MockId, Names, Namespace, Target};
use crate::project::{PackageId, Workspace};
use crate::report::{Finding, Location};
use crate::source::attributes::{Applied, applied};
use crate::source::syntax::{segments, span};
use crate::source::{FileId, Place, Source};

pub struct Survey<'w> {
    pub workspace: &'w Workspace,
    pub sources: Vec<Source>,
    /// The files and `mock!` calls that could not be read.
    pub unreadable: Vec<Finding>,
    /// The `mod` item that declares each file.
    pub declarations: HashMap<FileId, Place>,
    pub names: Names,
    pub items: Items,
    pub mocks: Vec<Mock>,
}

impl<'w> Survey<'w> {
    pub(super) fn empty(workspace: &'w Workspace) -> Self {
        Self {
            workspace,
            sources: Vec::new(),
            unreadable: Vec::new(),
            declarations: HashMap::new(),
            names: Names::default(),
            items: Items::default(),
            mocks: Vec::new(),
        }
    }

    pub fn location(&self, place: Place) -> Location {
        let source = &self.sources[place.file];
        let above =
            source.host.as_ref().map_or(0, |(host, example)| self.sources[*host].line_of(example.span.start) - 2);
        Location { package: source.package, path: source.path.clone(), line: above + source.line_of(place.offset) }
    }

    pub fn problem(&self, place: Place, message: impl Into<String>, advice: impl Into<String>) -> Finding {
        Finding { place: Some(place), ..Finding::problem(self.location(place), message, advice) }
    }

    pub fn package_of(&self, mock: &Mock) -> PackageId {
        self.sources[mock.place.file].package
    }

    pub fn target(&self, file: FileId, path: &Path, namespace: Namespace) -> Option<Target> {
        self.names.target(Place { file, offset: span(path).start }, &segments(path), namespace)
    }

    /// Which item of mockall a path names, such as `predicate::eq`.
    pub fn mockall_item(&self, file: FileId, path: &Path, namespace: Namespace) -> Option<String> {
        if let Target::Mockall(item) = self.target(file, path, namespace)? { Some(item) } else { None }
    }

    pub fn is_mock_macro(&self, file: FileId, mac: &Macro) -> bool {
        self.mockall_item(file, &mac.path, Namespace::Macro).is_some_and(|item| item == "mock")
    }

    /// The attribute of mockall's with this name, under whatever name it was imported.
    pub fn attribute(&self, file: FileId, attributes: &[Attribute], name: &str) -> Option<Applied> {
        self.attributes(file, attributes, name).into_iter().next()
    }

    /// All of them, since each may be under another condition.
    pub fn attributes(&self, file: FileId, attributes: &[Attribute], name: &str) -> Vec<Applied> {
        let is_it = |attribute: &Applied| {
            self.mockall_item(file, attribute.meta.path(), Namespace::Macro).is_some_and(|item| item == name)
        };
        applied(attributes).into_iter().filter(is_it).collect()
    }

    /// The mock that a path names, directly or through a type alias.
    pub fn mock_named(&self, place: Place, path: &[String]) -> Option<MockId> {
        let mut place = place;
        let mut path = path.to_vec();
        // The limit ends a circle of aliases, which only broken code has.
        for _ in 0..8 {
            match self.names.target(place, &path, Namespace::Type) {
                Some(Target::Mock(mock)) => return Some(mock),
                Some(Target::Item { scope, name }) => {
                    let mut aliases = self.items.aliases.get(&name)?.iter();
                    let alias = aliases.find(|alias| self.names.scope_at(alias.place) == scope)?;
                    (place, path) = (alias.place, alias.path.clone());
                }
                Some(_) => return None,
                // An import that we cannot follow, such as one that a macro writes.
                None => return self.only_mock_called(path.last()?),
            }
        }
        None
    }

    fn only_mock_called(&self, name: &str) -> Option<MockId> {
        let mut namesakes = (0..self.mocks.len()).filter(|&mock| self.mocks[mock].name == name);
        namesakes.next().filter(|_| namesakes.next().is_none())
    }
}
