//! The matcher that `fields!` makes.

use std::any::Any;
use std::borrow::Borrow;
use std::fmt::{self, Debug};
use std::sync::Arc;

use crate::value::matchers::erased::ErasedMatcher;
use crate::value::matchers::matcher::Matcher;
use crate::value::matchers::mismatch::Mismatch;

/// One field as the test wrote it.
pub struct Field<'m> {
    /// `None` in a tuple.
    pub(super) name: Option<&'static str>,
    pub(super) matcher: ErasedMatcher<'m>,
}

/// One field of the value that is being matched.
pub struct FieldValue<'v> {
    pub(super) value: &'v dyn Any,
    pub(super) shown: Option<&'v dyn Debug>,
}

/// How a pattern was written, apart from its fields.
#[derive(Clone, Copy)]
pub struct Outline {
    /// The struct or variant, and nothing for a tuple.
    pub path: &'static str,
    /// Whether it ends in `..`.
    pub has_rest: bool,
}

/// Gives the fields in the order that they were written, or `None` for another variant.
type Destructure<'m, S> = dyn Fn(&S) -> Option<Vec<FieldValue<'_>>> + Send + Sync + 'm;

/// See [`fields!`](crate::matchers::fields).
pub struct Fields<'m, S> {
    pattern: Arc<Pattern<'m>>,
    destructure: Arc<Destructure<'m, S>>,
}

impl<'m, S> Fields<'m, S> {
    /// What `fields!` expands to.
    pub fn new(
        outline: Outline,
        fields: Vec<Field<'m>>,
        destructure: impl Fn(&S) -> Option<Vec<FieldValue<'_>>> + Send + Sync + 'm,
    ) -> Self {
        Self { pattern: Arc::new(Pattern { outline, fields }), destructure: Arc::new(destructure) }
    }
}

/// Gives `fields` back, and tells the compiler what the unused closure takes.
pub fn same_type<'m, S>(_: impl Fn(&S), fields: Fields<'m, S>) -> Fields<'m, S> {
    fields
}

impl<S> Clone for Fields<'_, S> {
    fn clone(&self) -> Self {
        Self { pattern: Arc::clone(&self.pattern), destructure: Arc::clone(&self.destructure) }
    }
}

/// `Borrow` lets it look through a `Box`, `Arc` or `Rc`.
impl<T: Borrow<S>, S> Matcher<T> for Fields<'_, S> {
    fn matches(&self, value: &T) -> bool {
        (self.destructure)(value.borrow()).is_some_and(|values| self.pattern.matches(&values))
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pattern.describe(f)
    }

    fn explain(&self, value: &T) -> Vec<Mismatch> {
        (self.destructure)(value.borrow()).map(|values| self.pattern.explain(&values)).unwrap_or_default()
    }
}

struct Pattern<'m> {
    outline: Outline,
    fields: Vec<Field<'m>>,
}

impl Matcher<[FieldValue<'_>]> for Pattern<'_> {
    fn matches(&self, values: &[FieldValue<'_>]) -> bool {
        self.fields.iter().zip(values).all(|(field, actual)| field.matcher.check(actual.value))
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let written = self.fields.iter().map(|field| match field.name {
            Some(name) => format!("{name}: {}", field.matcher.summary()),
            None => field.matcher.summary(),
        });
        let parts: Vec<_> = written.chain(self.outline.has_rest.then(|| "..".to_owned())).collect();
        let path = self.outline.path.replace(' ', "");
        match self.fields.first() {
            None if parts.is_empty() => f.write_str(&path),
            Some(Field { name: None, .. }) => write!(f, "{path}({})", parts.join(", ")),
            _ => write!(f, "{path} {{ {} }}", parts.join(", ")),
        }
    }

    fn explain(&self, values: &[FieldValue<'_>]) -> Vec<Mismatch> {
        let mut mismatches = Vec::new();
        for (position, (field, actual)) in self.fields.iter().zip(values).enumerate() {
            if field.matcher.check(actual.value) {
                continue;
            }
            let step = match field.name {
                Some(name) => format!(".{name}"),
                None => format!(".{position}"),
            };
            let reasons = field.matcher.explain_part(actual.value, actual.shown);
            mismatches.extend(reasons.into_iter().map(|mismatch| mismatch.at(&step)));
        }
        mismatches
    }
}
