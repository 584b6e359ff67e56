//! A collection's items, and the matcher for one. An item is an element, or a map's key and value.

use std::any::Any;
use std::fmt::{self, Debug};
use std::ops::Range;

use crate::value::matchers::erased::ErasedMatcher;
use crate::value::matchers::matcher::Matcher;
use crate::value::matchers::mismatch::Mismatch;
use crate::value::text;

/// One item with its types erased, so that the searches are compiled once.
#[derive(Clone, Copy)]
pub(super) struct Item<'c> {
    /// A map's key, and the same for printing.
    key: Option<(&'c dyn Any, &'c dyn Debug)>,
    value: &'c dyn Any,
}

impl Item<'_> {
    /// The step of a path that leads to this item, if it is at `position`.
    pub(super) fn step(&self, position: usize) -> String {
        match self.key {
            Some((_, key)) => text::inline(format_args!("[{key:?}]")),
            None => format!("[{position}]"),
        }
    }
}

/// What iterates by reference over elements, as std's lists and sets do.
pub trait Collection: 'static {
    /// The type of each.
    type Element: 'static;

    /// Those elements.
    fn elements(&self) -> impl Iterator<Item = &Self::Element>;
}

impl<C: 'static, E: 'static> Collection for C
where
    for<'c> &'c C: IntoIterator<Item = &'c E>,
{
    type Element = E;

    fn elements(&self) -> impl Iterator<Item = &E> {
        self.into_iter()
    }
}

/// What iterates by reference over keys and values, as std's maps do.
pub trait Map: 'static {
    /// The type of each key.
    type Key: Debug + 'static;
    /// The type of each value.
    type Value: 'static;

    /// Those entries.
    fn entries(&self) -> impl Iterator<Item = (&Self::Key, &Self::Value)>;
}

impl<C: 'static, K: Debug + 'static, V: 'static> Map for C
where
    for<'c> &'c C: IntoIterator<Item = (&'c K, &'c V)>,
{
    type Key = K;
    type Value = V;

    fn entries(&self) -> impl Iterator<Item = (&K, &V)> {
        self.into_iter()
    }
}

/// The kind of a matcher for a [`Collection`].
pub struct OfElements<Kind>(Kind);
/// The kind of a matcher for a [`Map`].
pub struct OfEntries<KeyKind, ValueKind>(KeyKind, ValueKind);

/// Applies a matcher for a list of items to a collection of type `C`.
pub(super) struct Itemized<C, M> {
    items: fn(&C) -> Vec<Item<'_>>,
    matcher: M,
}

impl<C: Collection, M> Itemized<C, M> {
    pub(super) fn elements(matcher: M) -> Self {
        Self { items: |all| all.elements().map(|value| Item { key: None, value }).collect(), matcher }
    }
}

impl<C: Map, M> Itemized<C, M> {
    pub(super) fn entries(matcher: M) -> Self {
        Self { items: |map| map.entries().map(|(key, value)| Item { key: Some((key, key)), value }).collect(), matcher }
    }
}

impl<C, M: for<'c> Matcher<[Item<'c>]>> Matcher<C> for Itemized<C, M> {
    fn matches(&self, collection: &C) -> bool {
        self.matcher.matches(&(self.items)(collection))
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.matcher.describe(f)
    }

    fn explain(&self, collection: &C) -> Vec<Mismatch> {
        self.matcher.explain(&(self.items)(collection))
    }
}

/// The matcher for one item.
pub(super) struct ItemMatcher<'m> {
    key: Option<ErasedMatcher<'m>>,
    value: ErasedMatcher<'m>,
}

impl<'m> ItemMatcher<'m> {
    pub(super) fn element(value: ErasedMatcher<'m>) -> Self {
        Self { key: None, value }
    }

    pub(super) fn entry(key: ErasedMatcher<'m>, value: ErasedMatcher<'m>) -> Self {
        Self { key: Some(key), value }
    }

    pub(super) fn summary(&self) -> String {
        match &self.key {
            Some(key) => format!("({}, {})", key.summary(), self.value.summary()),
            None => self.value.summary(),
        }
    }

    /// What is wrong with the item that comes nearest, under its path. It is empty if nothing is known of any.
    pub(super) fn explain_nearest(&self, items: &[Item<'_>], among: Range<usize>) -> Vec<Mismatch> {
        let explained = among.map(|position| (items[position].step(position), self.explain(&items[position])));
        let nearest = explained.filter(|(_, mismatches)| !mismatches.is_empty()).min_by_key(|(_, all)| all.len());
        let Some((step, mismatches)) = nearest else { return Vec::new() };
        mismatches.into_iter().map(|mismatch| mismatch.at(&step)).collect()
    }

    fn accepts_key(&self, item: &Item<'_>) -> bool {
        self.key.as_ref().zip(item.key).is_none_or(|(matcher, (key, _))| matcher.check(key))
    }
}

impl Matcher<Item<'_>> for ItemMatcher<'_> {
    fn matches(&self, item: &Item<'_>) -> bool {
        self.accepts_key(item) && self.value.check(item.value)
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.key {
            Some(key) => write!(f, "({key:?}, {:?})", self.value),
            None => self.value.fmt(f),
        }
    }

    fn explain(&self, item: &Item<'_>) -> Vec<Mismatch> {
        if self.accepts_key(item) { Matcher::<dyn Any>::explain(&self.value, item.value) } else { Vec::new() }
    }
}
