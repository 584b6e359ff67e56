//! Naming mocky's items in the style in which the file named mockall's.

use syn::Path;

use super::Rewriter;
use crate::source::Place;
use crate::source::lexer::lexemes;
use crate::source::syntax::{segments, span};
use crate::survey::names::{Namespace, Target};

impl Rewriter<'_> {
    /// How to write mocky's `item`, such as `matchers::any`, in the style of the mockall `path` that it replaces.
    pub fn spell(&mut self, path: &Path, namespace: Namespace, item: &str) -> String {
        self.spell_names(span(path).start, &segments(path), namespace, item)
    }

    pub fn spell_names(&mut self, offset: usize, names: &[String], namespace: Namespace, item: &str) -> String {
        // A macro's body is resolved where it is called, and we do not know the imports there.
        let short = (!self.file.bodies.is_in_rule(offset)).then(|| self.import(offset, names, namespace, item));
        short.flatten().unwrap_or_else(|| format!("mocky::{item}"))
    }

    fn import(&mut self, offset: usize, names: &[String], namespace: Namespace, item: &str) -> Option<String> {
        let place = self.file.place(offset);
        let (first, rest) = names.split_first()?;
        let namespace = if rest.is_empty() { namespace } else { Namespace::Type };
        let resolved = self.file.survey.names.resolve(place, &names[..1], namespace)?;
        let (Target::Mockall(old), Some(via)) = (resolved.target, resolved.via) else { return None };
        let (imported, written) = match (rest, item.split_once("::")) {
            // mockall's may still be imported under that name.
            ([], _) if old == item && self.is_mixed() => return None,
            ([], _) if old == item => {
                self.needs.insert((via, if first == item { old } else { format!("{item} as {first}") }));
                return Some(first.clone());
            }
            ([], Some((_, name))) => (item, name),
            ([], None) => (item, item),
            (_, Some((module, _))) if !old.is_empty() => (module, item),
            _ => return None,
        };
        let name = imported.rsplit("::").next()?;
        (self.is_free(name, place) && self.is_free(name, via)).then(|| {
            self.needs.insert((via, imported.to_owned()));
            written.to_owned()
        })
    }

    /// Whether importing a name there would neither clash with another nor hide it.
    fn is_free(&self, name: &str, place: Place) -> bool {
        let survey = self.file.survey;
        let meaning = |namespace| survey.names.target(place, &[name.to_owned()], namespace);
        // A glob from another crate may hold the name, as proptest's holds `any::<T>()`.
        let is_used = || {
            let text = &survey.sources[place.file].text;
            lexemes(text).any(|(_, own)| {
                text[own.clone()] == *name
                    && text[own.end..].starts_with(':')
                    && !text[..own.start].trim_end().ends_with([':', '.'])
            })
        };
        Namespace::ALL.into_iter().all(|namespace| match meaning(namespace) {
            Some(Target::Mockall(_)) => !self.is_mixed(),
            other => other.is_none(),
        }) && self.file.bodies.variables.iter().all(|variable| variable.name != name)
            && (name == "mocky" || !is_used())
    }
}
