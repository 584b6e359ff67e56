//! The matcher for all of a collection's items, whatever their order.

use std::fmt;

use super::items::{Collection, Item, ItemMatcher, Itemized, Map, OfElements, OfEntries};
use super::pairing::Pairing;
use crate::value::matchers::conversion::form::{ContainerForm, Owned};
use crate::value::matchers::conversion::inference::Hint;
use crate::value::matchers::conversion::into_matcher::IntoMatcher;
use crate::value::matchers::conversion::kind::Matching;
use crate::value::matchers::conversion::list::IntoMatchers;
use crate::value::matchers::erased::ErasedMatcher;
use crate::value::matchers::matcher::{Matcher, describe_call};
use crate::value::matchers::mismatch::Mismatch;

/// Matches a list or set whose elements pair off with these values or matchers, none being left over on either side.
///
/// Give them as a tuple, array or `Vec`. For a map, give an array or `Vec` of `(key, value)`. An element that fits
/// several matchers is no obstacle: if there is a way to pair them all, it is found.
///
/// ```
/// use mocky::matchers::{in_any_order, starts_with};
///
/// let link = mocky::function!(fn(inputs: &[&str]));
/// link.as_fn()(&["main.o", "math.o"]);
///
/// link.with(in_any_order(["math.o", "main.o"])).assert_once();
/// link.with(in_any_order((starts_with("ma"), "main.o"))).assert_once();
/// link.with(in_any_order(["main.o"])).assert_never();
/// ```
pub fn in_any_order<List>(matchers: List) -> InAnyOrder<List> {
    InAnyOrder(matchers)
}

/// See [`in_any_order`].
#[derive(Clone, Copy)]
pub struct InAnyOrder<List>(List);

struct Permutation<'m>(Vec<ItemMatcher<'m>>);

impl<'m> Permutation<'m> {
    fn of_elements(matchers: Vec<ErasedMatcher<'m>>) -> Self {
        Self(matchers.into_iter().map(ItemMatcher::element).collect())
    }

    fn pairing(&self, items: &[Item<'_>]) -> Pairing {
        Pairing::largest(self.0.len(), items.len(), |matcher, item| self.0[matcher].matches(&items[item]))
    }
}

impl Matcher<[Item<'_>]> for Permutation<'_> {
    fn matches(&self, items: &[Item<'_>]) -> bool {
        items.len() == self.0.len() && self.pairing(items).spare_items().is_empty()
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        describe_call(f, "in_any_order", &self.0)
    }

    fn explain(&self, items: &[Item<'_>]) -> Vec<Mismatch> {
        let pairing = self.pairing(items);
        let spare_items = pairing.spare_items();
        let spare_matchers = pairing.spare_matchers();

        // With one left on each side, those two were meant for each other.
        if let (&[matcher], &[item]) = (&spare_matchers[..], &spare_items[..]) {
            let mismatches = self.0[matcher].explain_nearest(items, item..item + 1);
            if !mismatches.is_empty() {
                return mismatches;
            }
        }
        let mut mismatches = Vec::new();
        for matcher in spare_matchers {
            mismatches.push(Mismatch::new(format!("has no item for {}", self.0[matcher].summary())));
        }
        for item in spare_items {
            mismatches.push(Mismatch::new("is left over").at(items[item].step(item)));
        }
        mismatches
    }
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<'m, C: Collection, List, Kinds, Form> IntoMatcher<'m, C, Matching<OfElements<Kinds>>, Form> for InAnyOrder<List>
where
    Form: ContainerForm,
    List: IntoMatchers<'m, C::Element, Kinds, Form::Element>,
{
    fn __into_matcher(self) -> ErasedMatcher<'m> {
        ErasedMatcher::new::<C>(Itemized::elements(Permutation::of_elements(self.0.into_matchers())))
    }
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<'m, C: Map, List, K, V, KeyKind, ValueKind, Form> IntoMatcher<'m, C, Matching<OfEntries<KeyKind, ValueKind>>, Form>
    for InAnyOrder<List>
where
    List: IntoIterator<Item = (K, V)>,
    K: IntoMatcher<'m, C::Key, KeyKind, Owned> + Hint<C::Key>,
    V: IntoMatcher<'m, C::Value, ValueKind, Owned> + Hint<C::Value>,
{
    fn __into_matcher(self) -> ErasedMatcher<'m> {
        let entries =
            self.0.into_iter().map(|(key, value)| ItemMatcher::entry(key.__into_matcher(), value.__into_matcher()));
        ErasedMatcher::new::<C>(Itemized::entries(Permutation(entries.collect())))
    }
}
