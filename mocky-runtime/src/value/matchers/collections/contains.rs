//! The matcher for text with a part, or a collection with an item.

use std::fmt;

use super::items::{Collection, Item, ItemMatcher, Itemized, Map, OfElements, OfEntries};
use crate::value::matchers::affix::{HasText, InText, Needle, Text};
use crate::value::matchers::conversion::form::{ContainerForm, Owned};
use crate::value::matchers::conversion::inference::{DefaultFor, Hint};
use crate::value::matchers::conversion::into_matcher::IntoMatcher;
use crate::value::matchers::conversion::kind::{Equal, Matching};
use crate::value::matchers::erased::ErasedMatcher;
use crate::value::matchers::matcher::{Matcher, describe_call};
use crate::value::matchers::mismatch::Mismatch;

/// Matches text with a substring or `char` in it, a list or set with an element, or a map with a `(key, value)` entry.
/// The element, key and value are each a plain value or a matcher.
///
/// ```
/// use mocky::matchers::{any, contains, starts_with};
/// use std::collections::HashMap;
///
/// let post = mocky::function!(fn(text: &str, tags: &[&str], headers: &HashMap<String, String>));
/// post.as_fn()("hello world", &["news", "lang:en"], &HashMap::from([("accept".into(), "text/html".into())]));
///
/// post.with(contains("world"), contains("news"), contains(("accept", any()))).assert_once();
/// post.with(any(), contains(starts_with("lang:")), contains(("accept", "text/html"))).assert_once();
/// ```
pub fn contains<P>(part: P) -> Contains<P> {
    Contains(part)
}

/// See [`contains`].
#[derive(Clone, Copy)]
pub struct Contains<P>(P);

struct HasItem<'m>(ItemMatcher<'m>);

impl Matcher<[Item<'_>]> for HasItem<'_> {
    fn matches(&self, items: &[Item<'_>]) -> bool {
        items.iter().any(|item| self.0.matches(item))
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        describe_call(f, "contains", std::slice::from_ref(&self.0))
    }

    fn explain(&self, items: &[Item<'_>]) -> Vec<Mismatch> {
        let mut mismatches = self.0.explain_nearest(items, 0..items.len());
        if !mismatches.is_empty() {
            mismatches.insert(0, Mismatch::new(format_args!("has no item for {}", self.0.summary())));
        }
        mismatches
    }
}

/// What `contains` takes for an element recorded as `E`.
///
/// This is `IntoMatcher` less its impl for a reference, which would rival `==` for a type that compares with its own
/// references, as `Bytes` does.
pub trait IntoElementMatcher<'m, E, Kind, Form> {
    /// Converts it.
    fn into_element_matcher(self) -> ErasedMatcher<'m>;
}

impl<'m, E, Form, P: IntoMatcher<'m, E, Equal, Form>> IntoElementMatcher<'m, E, Equal, Form> for P {
    fn into_element_matcher(self) -> ErasedMatcher<'m> {
        self.__into_matcher()
    }
}

impl<'m, E, Inner, Form, P> IntoElementMatcher<'m, E, Matching<Inner>, Form> for P
where
    P: IntoMatcher<'m, E, Matching<Inner>, Form>,
{
    fn into_element_matcher(self) -> ErasedMatcher<'m> {
        self.__into_matcher()
    }
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<'m, T: Text, P: Needle, Form> IntoMatcher<'m, T, Matching<InText>, Form> for Contains<P> {
    fn __into_matcher(self) -> ErasedMatcher<'m> {
        ErasedMatcher::new::<T>(HasText::new(None, &self.0))
    }
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<'m, C: Collection, P, Kind, Form> IntoMatcher<'m, C, Matching<OfElements<Kind>>, Form> for Contains<P>
where
    Form: ContainerForm,
    P: IntoElementMatcher<'m, C::Element, Kind, Form::Element>,
    C::Element: DefaultFor<P>,
{
    fn __into_matcher(self) -> ErasedMatcher<'m> {
        let element = ItemMatcher::element(self.0.into_element_matcher());
        ErasedMatcher::new::<C>(Itemized::elements(HasItem(element)))
    }
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<'m, C: Map, K, V, KeyKind, ValueKind, Form> IntoMatcher<'m, C, Matching<OfEntries<KeyKind, ValueKind>>, Form>
    for Contains<(K, V)>
where
    K: IntoMatcher<'m, C::Key, KeyKind, Owned> + Hint<C::Key>,
    V: IntoMatcher<'m, C::Value, ValueKind, Owned> + Hint<C::Value>,
{
    fn __into_matcher(self) -> ErasedMatcher<'m> {
        let (key, value) = self.0;
        let entry = ItemMatcher::entry(key.__into_matcher(), value.__into_matcher());
        ErasedMatcher::new::<C>(Itemized::entries(HasItem(entry)))
    }
}
